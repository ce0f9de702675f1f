//! The formats of `scan trace`, and the choice of one by a file's extension.

use std::ffi::OsStr;

use crate::cli::Failure;
use crate::trace::Purpose;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Table,
    Csv,
    Markdown,
    Latex,
    Html,
    Json,
}

impl Format {
    /// Returns the format that a file's extension names.
    pub fn of_extension(extension: &OsStr) -> Result<Self, Failure> {
        match &*extension.to_string_lossy().to_lowercase() {
            "txt" => Ok(Self::Table),
            "csv" => Ok(Self::Csv),
            "md" | "markdown" => Ok(Self::Markdown),
            "tex" => Ok(Self::Latex),
            "html" | "htm" => Ok(Self::Html),
            "json" => Ok(Self::Json),
            other => Err(Failure::usage(format!("a trace cannot be written as `.{other}`"))
                .with_hint(match other {
                    "pdf" => "end the name with .html, and print that page from a browser",
                    _ => "end the name with .html, .txt, .md, .tex, .csv or .json, or give `--format`",
                })),
        }
    }

    pub fn purpose(self) -> Purpose {
        if matches!(self, Self::Csv | Self::Json) { Purpose::Data } else { Purpose::Display }
    }
}
