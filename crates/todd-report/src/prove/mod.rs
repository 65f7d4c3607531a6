//! The report of `todd prove`.

mod json;
mod print;
pub(crate) mod request;

use std::io::{self, Write};

use todd_dedekind::proof::{self, Proof};

use crate::format::{Format, Report, Verdict};

const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

/// The verdicts on one or more claims, with their proofs. Its JSON can be replayed without any search.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// With the name of a built-in law.
    results: Vec<(Option<String>, Proof)>,
    notes: Vec<String>,
    /// Whether the results were stored. Then only a proof counts as success.
    is_replay: bool,
    /// Whether routine steps are printed one by one.
    every_step: bool,
}

impl Certificate {
    /// The certificate of one verdict.
    pub fn new(proof: Proof) -> Self {
        Self {
            results: vec![(None, proof)],
            notes: Vec::new(),
            is_replay: false,
            every_step: false,
        }
    }

    /// The verdict on each claim, with its proof.
    pub fn proofs(&self) -> impl Iterator<Item = &Proof> {
        self.results.iter().map(|(_, proof)| proof)
    }

    /// The worst of the verdicts.
    fn overall(&self) -> proof::Verdict {
        self.results
            .iter()
            .map(|(_, proof)| proof.verdict())
            .max()
            .unwrap_or(proof::Verdict::Unknown)
    }
}

fn word(verdict: proof::Verdict) -> &'static str {
    match verdict {
        proof::Verdict::Proved => "proved",
        proof::Verdict::Refuted => "refuted",
        _ => "unknown",
    }
}

impl Report for Certificate {
    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn verdict(&self) -> Verdict {
        match self.overall() {
            proof::Verdict::Proved => Verdict::Done,
            proof::Verdict::Unknown if !self.is_replay => Verdict::Unknown,
            _ => Verdict::False,
        }
    }

    fn is_prose(&self) -> bool {
        true
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(FORMATS)?;
        if format == Format::Json {
            return self.write_json(out);
        }
        for (k, (name, proof)) in self.results.iter().enumerate() {
            out.write_all(if k == 0 { b"" } else { b"\n" })?;
            // Many laws at once get a summary each.
            let lines = print::lines(
                name.as_deref(),
                proof,
                self.results.len() == 1 || self.every_step,
                self.every_step,
            )
            .map_err(io::Error::other)?;
            if format == Format::Latex {
                print::write_latex(out, &lines)?
            } else {
                print::write_text(out, &lines)?
            }
        }
        Ok(())
    }
}
