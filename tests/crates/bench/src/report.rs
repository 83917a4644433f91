// SPDX-License-Identifier: GPL-2.0-only

//! What a run has found: the tables of docs/performance.md, and the counts that are too high.

use std::fmt;

pub struct Table {
    heading: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(heading: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            heading: heading.into_iter().map(|cell| cell.to_string()).collect(),
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = impl ToString>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows
            .push([name.into()].into_iter().chain(cells).collect());
    }

    /// Puts this table in place of the page's that begins with the same cell.
    fn replace_in(&self, page: &str) -> Result<String, String> {
        let corner = &self.heading[0];
        let (start, text) = (format!("| {corner} |"), self.to_string());
        let mut paragraphs: Vec<_> = page.trim_end().split("\n\n").collect();
        let old = paragraphs.iter_mut().find(|old| old.starts_with(&start));
        *old.ok_or(format!("the page has no table headed {corner:?}"))? = &text;
        Ok(paragraphs.join("\n\n") + "\n")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = "|--:".repeat(self.heading.len() - 1);
        write!(f, "| {} |\n|---{rule}|", self.heading.join(" | "))?;
        let mut rows = self.rows.iter();
        rows.try_for_each(|row| write!(f, "\n| {} |", row.join(" | ")))
    }
}

#[derive(Default)]
pub struct Report {
    tables: Vec<Table>,
    pub excesses: Vec<String>,
}

impl Report {
    pub fn print(&mut self, table: Table) {
        println!("\n{table}");
        self.tables.push(table);
    }

    /// Notes a count that passes its limit, or is no number at all.
    pub fn hold(&mut self, what: &str, count: f64, limit: f64) {
        if count.partial_cmp(&limit).is_none_or(|order| order.is_gt()) {
            let excess = format!("{what}: {count:.1} passes the limit of {limit:.1}");
            self.excesses.push(excess);
        }
    }

    pub fn refreshed(&self, page: String) -> Result<String, String> {
        let mut tables = self.tables.iter();
        tables.try_fold(page, |page, table| table.replace_in(&page))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_count_within_its_limit_passes() {
        let mut report = Report::default();
        for (what, count) in [("at", 2.0), ("over", 2.1), ("unknown", f64::NAN)] {
            report.hold(what, count, 2.0);
        }
        let expected =
            ["over: 2.1", "unknown: NaN"].map(|it| format!("{it} passes the limit of 2.0"));
        assert_eq!(report.excesses, expected);
    }

    #[test]
    fn a_table_replaces_its_namesake_alone() {
        let (mut report, mut table) = (Report::default(), Table::new(["Grey", "New"]));
        table.row("ball", [2]);
        report.print(table);
        let page = |table| format!("Text\n\n| Mono | Old |\n\n{table}\n\nEnd\n");
        assert_eq!(
            report.refreshed(page("| Grey | Old |\n|---|--:|\n| clock | 1 |")),
            Ok(page("| Grey | New |\n|---|--:|\n| ball | 2 |"))
        );
        assert!(report.refreshed(page("No table")).is_err());
    }
}
