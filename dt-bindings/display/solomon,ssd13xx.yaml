# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd13xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED panels with SSD13xx, SH11xx and CH11xx controllers

maintainers:
  - The ssd13xx_rs developers <maintainers@example.invalid>

description:
  A small passive-matrix OLED panel, on I2C, on SPI, or on a parallel bus made
  of GPIO lines. Where the node is silent, the chip's common module is assumed.
  This is a superset of the kernel's solomon,ssd1307fb, ssd132x and ssd133x
  bindings, and stands in for them.

properties:
  compatible:
    oneOf:
      - enum:
          - chipwealth,ch1115
          - chipwealth,ch1120
          - sinowealth,sh1106
          - sinowealth,sh1107
          - sinowealth,sh1122
          - solomon,ssd1305
          - solomon,ssd1306
          - solomon,ssd1307
          - solomon,ssd1309
          - solomon,ssd1315
          - solomon,ssd1316
          - solomon,ssd1320
          - solomon,ssd1322
          - solomon,ssd1325
          - solomon,ssd1327
          - solomon,ssd1331
          - solomon,ssd1333
          - solomon,ssd1351
          - solomon,ssd1357
          - solomon,ssd1362
          - solomon,ssd1363
      - enum:
          - solomon,ssd1305fb-i2c
          - solomon,ssd1306fb-i2c
          - solomon,ssd1307fb-i2c
          - solomon,ssd1309fb-i2c
        deprecated: true

  reg:
    maxItems: 1

  reset-gpios:
    description: RES#, which is active low at the chip.
    maxItems: 1

  dc-gpios:
    description: D/C#, active for data. On SPI, its absence selects 3-wire mode.
    maxItems: 1

  data-gpios:
    description: D0 to D7 of a parallel bus.
    minItems: 8
    maxItems: 8

  cs-gpios:
    description: CS# of a parallel bus.
    maxItems: 1

  wr-gpios:
    description: WR# of an 8080 bus.
    maxItems: 1

  rd-gpios:
    description: RD# of an 8080 bus.
    maxItems: 1

  enable-gpios:
    description: E of a 6800 bus.
    maxItems: 1

  rw-gpios:
    description: R/W# of a 6800 bus.
    maxItems: 1

  vdd-supply:
    description: The logic supply.

  vcc-supply:
    description:
      The panel voltage. Without vdd-supply, it may feed the whole module.

  vbat-supply:
    description:
      The input of the chip's pump. Without vdd-supply, it may feed the whole
      module.

  pwms:
    description: The square wave for an SSD1307's converter.
    maxItems: 1

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How far the panel is mounted counter-clockwise, in degrees.
    enum: [0, 90, 180, 270]

  width-mm:
    description: The width of the unturned glass.
    maximum: 1000

  height-mm:
    description: The height of the unturned glass.
    maximum: 1000

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The contrast at start-up.
    maximum: 255

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Pixels along the RAM's columns.
    minimum: 1

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Pixels along the RAM's rows.
    minimum: 1

  solomon,segments-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: On grey chips, the segments side by side that make one pixel.
    enum: [1, 2]
    default: 1

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The RAM pixel column of the picture's left edge. Glass of an uncommon
      size is not centred.
    maximum: 479

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: On mono chips, the RAM page of the picture's top edge.
    maximum: 15
    default: 0

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The display offset register.
    maximum: 175

  solomon,segment-remap:
    type: boolean
    description: The segments run from the last to the first.

  solomon,segment-no-remap:
    type: boolean
    description: The segments run from the first to the last.

  solomon,com-invdir:
    type: boolean
    description:
      The COM lines are scanned from the last to the first. On the SSD1305,
      SSD1306, SSD1307, SSD1309 and SH1106 that is the default only if the node
      gives no size, page offset or wiring.

  solomon,com-no-invdir:
    type: boolean
    description: The COM lines are scanned from the first to the last.

  solomon,com-seq:
    type: boolean
    description: The pads are sequential, not interleaved.

  solomon,com-lrremap:
    type: boolean
    description: The two banks of pads are swapped.

  solomon,swap-red-blue:
    type: boolean
    description: The colour order is the reverse of the common module's.

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The clock divisor itself, not its code.
    minimum: 1

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The oscillator setting.
    maximum: 255

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Phase 1, as the register counts it. On the CH1120, the front discharge.
    maximum: 255

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Phase 2, as the register counts it. On the CH1120, the precharge.
    maximum: 255

  solomon,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value of the VCOMH register.
    maximum: 255

  solomon,external-vcc:
    type: boolean
    description: The board supplies the panel voltage, so the pump stays off.

  solomon,pump-microvolt:
    description: The voltage of the chip's pump. Each chip has only some.
    enum: [6000000, 6400000, 7400000, 7500000, 8000000, 8500000, 9000000,
           10000000]

  solomon,internal-iref:
    type: boolean
    description: The chip makes its own reference current.

  solomon,external-iref:
    type: boolean
    description: A resistor sets the reference current.

  solomon,no-vp-capacitor:
    type: boolean
    description: The VP pin of an SSD1362 or SSD1363 has no capacitor.

  solomon,converter-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The chip's own GPIO that is high to enable the panel voltage's converter.
    enum: [0, 1]

  solomon,grayscale-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      The rising pulse widths of the levels from 1 up, in clocks. There are 15
      on grey chips, 63 on the SSD1351 and SSD1357, and 32 for the SSD1331's odd
      levels.
    minItems: 15
    maxItems: 63

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description: The SSD1305's pulse widths, for bank 0 and colours A to C.
    minItems: 4
    maxItems: 4
    items:
      minimum: 31
      maximum: 63

  solomon,area-color-enable:
    type: boolean
    description: The SSD1305's glass has areas of different colours.

  solomon,low-power:
    type: boolean
    description: The SSD1305 runs in its low-power mode.

  solomon,max-transfer-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The longest I2C message or SPI transfer.
    minimum: 2
    maximum: 65535

  solomon,monochrome:
    type: boolean
    description: The CH1120 runs in its 1-bit mode.

  solomon,double-buffer:
    type: boolean
    description:
      Each frame is drawn into RAM that the glass does not show, and then shown
      at once. The glass must use no more than half of the chip's COM lines.

  solomon,dim-after-sec:
    description: The panel dims after this long without a change. 0 is never.

  solomon,off-after-sec:
    description:
      The panel powers down after this long without a change. 0 is never.

  solomon,orbit-interval-sec:
    description: The picture moves by a pixel this often. 0 is never.

  solomon,refresh-interval-ms:
    description: All registers and RAM are rewritten this often. 0 is never.

  solomon,no-heal:
    type: boolean
    description:
      Registers and RAM are not rewritten now and then while the picture changes.

  solomon,no-acknowledge:
    type: boolean
    description: The module is wired so that it never acknowledges on I2C.

  solomon,plain-writes:
    type: boolean
    description:
      The chip is a clone that needs page addressing, an address for each write,
      no Co bit and start line 0.

  solomon,i2c-proxy:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The chip that an I2C adapter of the panel's own plays to programs.
    enum: ["off", ssd1306, sh1106]

  buswidth:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Marks a node that was written for fbtft. It gets that driver's built-in
      wiring, and may have the deprecated properties below. 9 is 3-wire SPI.
    enum: [8, 9]
    deprecated: true

  width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As solomon,width, but 0 is the default.
    deprecated: true

  height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As solomon,height, but 0 is the default.
    deprecated: true

  sinowealth,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As width.
    deprecated: true

  sinowealth,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As height.
    deprecated: true

  rotate:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How far the picture is turned counter-clockwise, in degrees.
    enum: [0, 90, 180, 270]
    deprecated: true

  bgr:
    description: Sets a colour chip's swap bit, whatever its value.
    oneOf:
      - type: boolean
      - $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true

  backlight:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: With 2, the SSD1351's GPIO0 is high while the display is on.
    deprecated: true

  gamma:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      In hexadecimal, a mono chip's contrast, or else each level's step from the
      one before.
    deprecated: true

patternProperties:
  "^(bpp|debug|fps|regwidth|txbuflen|sinowealth,page-offset)$":
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Found in nodes for fbtft, and ignored.
    deprecated: true

required:
  - compatible

oneOf:
  - required: [reg]
  - required: [data-gpios, dc-gpios, wr-gpios]
  - required: [data-gpios, dc-gpios, enable-gpios]

dependencies:
  data-gpios: [dc-gpios]
  cs-gpios: [data-gpios]
  wr-gpios: [data-gpios]
  rd-gpios: [wr-gpios]
  enable-gpios: [data-gpios]
  rw-gpios: [enable-gpios]
  width: [buswidth]
  height: [buswidth]
  sinowealth,width: [buswidth]
  sinowealth,height: [buswidth]
  rotate: [buswidth]
  bgr: [buswidth]
  backlight: [buswidth]
  gamma: [buswidth]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - not:
      required: ["solomon,segment-remap", "solomon,segment-no-remap"]
  - not:
      required: ["solomon,com-invdir", "solomon,com-no-invdir"]
  - not:
      required: ["solomon,internal-iref", "solomon,external-iref"]
  - not:
      required: ["solomon,external-vcc", "solomon,pump-microvolt"]

  - if:
      properties:
        compatible:
          enum:
            - chipwealth,ch1120
    then:
      required: [reset-gpios]

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1325
            - solomon,ssd1331
    then:
      required: [dc-gpios]

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1331
    then:
      properties:
        solomon,width:
          maximum: 96
        solomon,height:
          maximum: 64

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1307
            - solomon,ssd1307fb-i2c
            - solomon,ssd1316
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          maximum: 39

  - if:
      properties:
        compatible:
          enum:
            - chipwealth,ch1115
            - solomon,ssd1306
            - solomon,ssd1306fb-i2c
            - solomon,ssd1309
            - solomon,ssd1309fb-i2c
            - solomon,ssd1315
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          maximum: 64

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1325
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          maximum: 80

  - if:
      properties:
        compatible:
          enum:
            - sinowealth,sh1107
            - solomon,ssd1327
            - solomon,ssd1351
            - solomon,ssd1357
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          maximum: 128

  - if:
      properties:
        compatible:
          enum:
            - sinowealth,sh1106
            - solomon,ssd1305
            - solomon,ssd1305fb-i2c
    then:
      properties:
        solomon,width:
          maximum: 132
        solomon,height:
          maximum: 64

  - if:
      properties:
        compatible:
          enum:
            - chipwealth,ch1120
            - solomon,ssd1320
    then:
      properties:
        solomon,width:
          maximum: 160
        solomon,height:
          maximum: 160

  - if:
      properties:
        compatible:
          enum:
            - sinowealth,sh1122
            - solomon,ssd1362
    then:
      properties:
        solomon,width:
          maximum: 256
        solomon,height:
          maximum: 64

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1322
    then:
      properties:
        solomon,width:
          maximum: 480
        solomon,height:
          maximum: 128

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1363
    then:
      properties:
        solomon,width:
          maximum: 320
        solomon,height:
          maximum: 160

  - if:
      properties:
        compatible:
          enum:
            - solomon,ssd1333
    then:
      properties:
        solomon,width:
          maximum: 176
        solomon,height:
          maximum: 176

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "solomon,ssd1306";
            reg = <0x3c>;
            solomon,width = <128>;
            solomon,height = <32>;
            solomon,com-seq;
            solomon,com-invdir;
            solomon,off-after-sec = <600>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "chipwealth,ch1120";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vdd-supply = <&oled_3v3>;
            vcc-supply = <&oled_13v>;
            rotation = <180>;
            width-mm = <25>;
            height-mm = <25>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    oled {
        compatible = "solomon,ssd1305";
        data-gpios = <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>,
                     <&gpio 8 0>, <&gpio 9 0>, <&gpio 10 0>, <&gpio 11 0>;
        dc-gpios = <&gpio 12 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 13 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 16 GPIO_ACTIVE_LOW>;
        solomon,area-color-enable;
        solomon,lookup-table = /bits/ 8 <63 63 48 31>;
    };
