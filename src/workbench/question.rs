//! Something that one key answers.

/// Each key that answers, and what it means.
pub(crate) type Answers = &'static [(&'static str, &'static str)];

pub(crate) struct Question<Topic> {
    pub wording: String,
    pub answers: Answers,
    /// What its asker needs to go on.
    pub topic: Topic,
}

impl<Topic> Question<Topic> {
    pub fn takes(&self, letter: char) -> bool {
        self.answers.iter().any(|(key, _)| key.chars().eq([letter]))
    }

    pub fn map<Wider>(self, widen: impl FnOnce(Topic) -> Wider) -> Question<Wider> {
        Question {
            wording: self.wording,
            answers: self.answers,
            topic: widen(self.topic),
        }
    }
}
