//! Several methods for one question, tried in order until one answers.
//!
//! A method that does not suit the input gives up, which is no error. The log says, at its debug
//! level, why each gave up and which one answered.

use super::error::{Error, Result};

pub(crate) enum Attempt<T> {
    Found(T),
    /// With the reason, for the log.
    GaveUp(&'static str),
}

impl<T> Attempt<T> {
    pub fn found_or(answer: Option<T>, reason: &'static str) -> Self {
        answer.map_or(Self::GaveUp(reason), Self::Found)
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Attempt<U> {
        match self {
            Self::Found(answer) => Attempt::Found(change(answer)),
            Self::GaveUp(reason) => Attempt::GaveUp(reason),
        }
    }
}

/// An answer, with the name of the method that found it.
#[derive(Clone, Debug)]
pub(crate) struct Solved<T> {
    pub method: &'static str,
    pub answer: T,
}

pub(crate) struct Portfolio<Method: 'static> {
    /// What the log calls it.
    pub question: &'static str,
    /// Each with its name, the cheapest first.
    pub methods: &'static [(&'static str, Method)],
}

impl<Method> Portfolio<Method> {
    /// For methods that the caller can do without: one that meets a limit gives up too.
    pub fn attempt<S, T>(&self, state: &mut S) -> Result<Option<Solved<T>>>
    where
        Method: Fn(&mut S) -> Result<Attempt<T>>,
    {
        self.first(|method| or_give_up(method(state)))
    }

    /// For a list whose last method never gives up. A limit is then a refusal.
    pub fn solve<S, T>(&self, state: &mut S) -> Result<Solved<T>>
    where
        Method: Fn(&mut S) -> Result<Attempt<T>>,
    {
        (self.first(|method| method(state))?).ok_or(Error::Unconfirmed("the last method"))
    }

    fn first<T>(
        &self,
        mut run: impl FnMut(&Method) -> Result<Attempt<T>>,
    ) -> Result<Option<Solved<T>>> {
        for &(name, ref method) in self.methods {
            match run(method)? {
                Attempt::GaveUp(reason) => {
                    log::debug!("{}: {name} gave up: {reason}", self.question)
                }
                Attempt::Found(answer) => {
                    log::debug!("{}: {name} answered", self.question);
                    return Ok(Some(Solved {
                        method: name,
                        answer,
                    }));
                }
            }
        }
        Ok(None)
    }
}

/// Makes a method give up, and not fail, where it would pass a limit on memory or work.
pub(crate) fn or_give_up<T>(attempt: Result<Attempt<T>>) -> Result<Attempt<T>> {
    match attempt {
        Err(Error::Limit(_)) => Ok(Attempt::GaveUp("it would pass a limit")),
        other => other,
    }
}
