//! Markdown with gaps for figures that are still to be measured.

use anyhow::Result;

use crate::measure::{Figure, Meter};

#[derive(Clone)]
pub enum Cell {
    Text(String),
    Figure(Figure),
    /// So many in this time, for each second.
    Rate(u32, Figure),
    /// The geometric mean of the first figure of each pair over its second.
    MeanRatio(Vec<[Figure; 2]>),
    GreatestRatio(Vec<[Figure; 2]>),
}

pub fn text(text: impl ToString) -> Cell {
    Cell::Text(text.to_string())
}

pub fn ratio(over: Figure, under: Figure) -> Cell {
    Cell::MeanRatio(vec![[over, under]])
}

impl From<Figure> for Cell {
    fn from(figure: Figure) -> Self {
        Self::Figure(figure)
    }
}

impl Cell {
    fn figures(&self) -> &[Figure] {
        match self {
            Self::Text(_) => &[],
            Self::Figure(figure) | Self::Rate(_, figure) => std::slice::from_ref(figure),
            Self::MeanRatio(pairs) | Self::GreatestRatio(pairs) => pairs.as_flattened(),
        }
    }

    fn fill(&self, meter: &mut Meter) -> Result<String> {
        let values = self.figures().iter().map(|&figure| meter.value(figure));
        let values = values.collect::<Result<Vec<_>>>()?;
        let ratios = values.chunks_exact(2).map(|pair| pair[0] / pair[1]);
        Ok(match self {
            Self::Text(text) => text.clone(),
            Self::Figure(Figure::Time(_)) => show_time(values[0]),
            Self::Figure(Figure::Peak(_) | Figure::Bytes(_)) => {
                format!("{:.2} MB", values[0] / 1e6)
            }
            Self::Rate(count, _) => format!("{:.0}", f64::from(*count) / values[0]),
            Self::MeanRatio(pairs) => {
                show_ratio((ratios.map(f64::ln).sum::<f64>() / pairs.len() as f64).exp())
            }
            Self::GreatestRatio(_) => show_ratio(ratios.fold(0.0, f64::max)),
        })
    }
}

fn show_time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..f64::INFINITY => format!("{seconds:.2} s"),
        _ => "stopped".to_owned(),
    }
}

fn show_ratio(ratio: f64) -> String {
    match ratio {
        ..10.0 => format!("{ratio:.2}"),
        ..100.0 => format!("{ratio:.1}"),
        ..f64::INFINITY => format!("{ratio:.0}"),
        _ => "too large".to_owned(),
    }
}

#[derive(Default)]
pub struct Passage(pub Vec<Cell>);

impl Passage {
    /// A table whose first column names each row. Without rows it is empty.
    pub fn table(headings: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        if rows.is_empty() {
            return Self::default();
        }
        let rule = " ---: |".repeat(headings.len() - 1);
        let mut cells = vec![text(format!("| {} |\n| --- |{rule}\n", headings.join(" | ")))];
        for mut row in rows {
            row.resize(headings.len(), text(""));
            cells.extend(row.into_iter().flat_map(|cell| [text("| "), cell, text(" ")]));
            cells.push(text("|\n"));
        }
        Self(cells)
    }

    pub fn figures(&self) -> impl Iterator<Item = Figure> {
        self.0.iter().flat_map(Cell::figures).copied()
    }

    pub fn fill(&self, meter: &mut Meter) -> Result<String> {
        self.0.iter().map(|cell| cell.fill(meter)).collect()
    }
}
