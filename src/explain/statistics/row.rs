//! A line of the report on a component.

use crate::statistics::Statistic;

/// One line of the report.
pub(crate) struct Row {
    pub figure: Statistic,
    /// Whether it adds to the figure's own row, which comes before it.
    pub(super) is_remark: bool,
    pub name: &'static str,
    pub value: String,
    /// With nothing left out or rounded that need not be.
    pub whole: String,
    pub meaning: &'static str,
}

impl Row {
    /// A figure's own row, with its value for the eye and whole.
    pub(crate) fn new(figure: Statistic, [value, whole]: [String; 2]) -> Self {
        let (name, meaning) = name_and_meaning(figure);
        Self {
            figure,
            is_remark: false,
            name,
            value,
            whole,
            meaning,
        }
    }

    /// A row that adds to a figure's own.
    pub(super) fn remark(
        figure: Statistic,
        name: &'static str,
        value: [String; 2],
        meaning: &'static str,
    ) -> Self {
        Self {
            is_remark: true,
            name,
            meaning,
            ..Self::new(figure, value)
        }
    }

    pub fn is_density(&self) -> bool {
        self.figure == Statistic::Spectrum && !self.is_remark
    }

    /// Whether a long value is a sentence, and so can do without the meaning.
    pub fn explains_itself(&self) -> bool {
        let is_cycle = self.figure == Statistic::LongestRun && self.is_remark;
        is_cycle || matches!(self.figure, Statistic::Lossless | Statistic::Drift)
    }
}

/// Its name, and its meaning.
pub(super) fn name_and_meaning(figure: Statistic) -> (&'static str, &'static str) {
    match figure {
        Statistic::OutputRate => ("output rate", "symbols written for each one read"),
        Statistic::Lossless => ("lossless", "whether the output tells the input"),
        Statistic::LongestRun => ("longest run", "of each symbol in a row"),
        Statistic::MissingBlock => ("never occurs", "the shortest such block"),
        Statistic::DigitalSumVariation => ("sum variation", "range of the running sum of levels"),
        Statistic::Drift => ("drift", "the cycle that moves the sum fastest"),
        Statistic::Entropy => ("entropy", "information in each symbol written"),
        Statistic::MinEntropy => ("min-entropy", "the same, for the likeliest output"),
        Statistic::Distance => ("distance", "from uniform, at lengths 1, 2, …"),
        Statistic::Mean => ("mean", "of the sum, for each symbol read"),
        Statistic::Variance => ("variance", "of the sum, for each symbol read"),
        Statistic::Autocorrelation => ("correlation", "of levels 0, 1, … symbols apart"),
        Statistic::Spectrum => ("spectrum", "power density, with c = cos 2πf"),
    }
}
