// SPDX-License-Identifier: GPL-2.0-only

//! What the test harness and its agent in the guest say to each other.
//!
//! The harness sends one byte on the serial port, to wake the agent, and then a list of
//! [`Request`]s through the `testbus` module. The agent answers with a [`Reply`] for each, up to
//! and including the first that fails.

mod drm;

pub use drm::{commit_flags, BufferLayout, CardInfo, CardRequest, Clip, FlipEvent, Mode, Object};

use serde::{de::DeserializeOwned, Deserialize, Serialize};
pub use serde_bytes::ByteBuf;
use std::io::{self, Read};
use std::time::Duration;

/// Something for the agent to do. Each variant names what its reply holds, if anything.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Request {
    /// Runs a shell command to its end: [`Output`].
    Run(String),
    /// Reads a whole file: [`ByteBuf`].
    Read(String),
    /// Writes to a file, which is made if need be.
    Write {
        path: String,
        offset: u64,
        bytes: ByteBuf,
    },
    /// Maps a framebuffer device, stores bytes in it and unmaps it.
    WriteMapped {
        path: String,
        offset: usize,
        bytes: ByteBuf,
    },
    /// Lists the names in a folder, sorted: `Vec<String>`.
    List(String),
    /// Loads a kernel module.
    LoadModule { path: String, parameters: String },
    /// Unloads a kernel module.
    UnloadModule(String),
    /// Lets guest time pass.
    Sleep(Duration),
    /// Reads the clock that stamps the bus log and DRM's events: [`Duration`].
    Now,
    /// Opens a DRM device: [`CardInfo`].
    OpenCard(String),
    /// Closes the card with this number.
    CloseCard(u32),
    /// Uses the card with this number.
    Card(u32, CardRequest),
    /// Gives the serial port to an interactive shell, and then powers off. There is no reply.
    Interact,
    /// Shuts the kernel down. There is no reply.
    PowerOff,
}

/// The encoded value that a request gives, or why it failed.
pub type Reply = Result<ByteBuf, Failure>;

/// A failed request.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Failure {
    /// The error number, if it was a system call that failed.
    pub errno: Option<i32>,
    pub message: String,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self {
            errno: error.raw_os_error(),
            message: error.to_string(),
        }
    }
}

/// How a shell command ended.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Output {
    /// The exit status, or `None` after a signal.
    pub status: Option<i32>,
    /// Standard output and standard error together.
    pub text: String,
}

/// Encodes a value.
pub fn encode(value: &impl Serialize) -> ByteBuf {
    ByteBuf::from(postcard::to_stdvec(value).expect("messages have only encodable types"))
}

/// Decodes what [`encode`] made.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> io::Result<T> {
    postcard::from_bytes(bytes).map_err(io::Error::other)
}

/// Encodes a value, after its length, for a stream.
pub fn frame(value: &impl Serialize) -> Vec<u8> {
    let body = encode(value);
    [&(body.len() as u32).to_le_bytes()[..], &body].concat()
}

/// Reads what [`frame`] made.
pub fn read_frame<T: DeserializeOwned>(stream: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let mut body = vec![0; u32::from_le_bytes(length) as usize];
    stream.read_exact(&mut body)?;
    decode(&body)
}
