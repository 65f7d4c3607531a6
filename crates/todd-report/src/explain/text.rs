//! The lesson for a terminal.

use std::io::{self, Write};

use super::Lesson;
use super::content::{Block, Slide};
use super::math::{formula_text, prose_text, prose_words};
use crate::layout::{write_table, write_wrapped};

impl Lesson {
    /// The slides of the chosen decomposition.
    pub(super) fn chosen_slides(&self) -> impl Iterator<Item = &Slide> {
        self.slides
            .iter()
            .filter(|slide| slide.kind.is_none_or(|kind| kind == self.kind))
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", prose_text(&self.title))?;
        for (slide, number) in self.chosen_slides().zip(1..) {
            let heading = format!("{number}. {}", slide.title);
            writeln!(
                out,
                "\n\n{heading}\n{}",
                "─".repeat(heading.chars().count())
            )?;
            self.write_blocks(out, &slide.blocks)?;
        }
        Ok(())
    }

    /// Each block follows a blank line.
    pub(super) fn write_blocks(&self, out: &mut dyn Write, blocks: &[Block]) -> io::Result<()> {
        blocks.iter().try_for_each(|block| match block {
            Block::ForDegree(degree, blocks) if *degree == self.degree => {
                self.write_blocks(out, blocks)
            }
            Block::ForDegree(..) => Ok(()),
            Block::Prose(text) => {
                writeln!(out).and_then(|()| write_wrapped(out, "", &prose_words(text)))
            }
            Block::Formula(markup, _) => {
                writeln!(out).and_then(|()| write_wrapped(out, "    ", &formula_text(markup)))
            }
            Block::Table(rows) => {
                writeln!(out)?;
                write_table(
                    out,
                    rows.iter().map(|(cells, _)| {
                        cells
                            .iter()
                            .map(|cell| format!("  {}", prose_text(cell)))
                            .collect()
                    }),
                )
            }
            Block::Whole(number) => writeln!(out, "\n    = {number}"),
            Block::Sketch(rows) => writeln!(out, "\n{}", rows.join("\n")),
        })
    }
}
