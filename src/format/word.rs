//! Reads lasso words in Spot's syntax, such as `a & !b; cycle{"x[0]" | b; 1}`.

use std::str::FromStr;

use super::boolean::{self, GuardGrammar};
use super::lexer::Lexer;
use crate::automaton::{Automaton, Builder};
use crate::base::error::{Error, Result};
use crate::base::limits::Resource;
use crate::base::options::{Budget, Options};
use crate::base::text::{Position, decode};
use crate::guard::{Alphabet, Guard, Guards, Lasso};

/// A lasso whose steps are Boolean formulas. It stands for every word that satisfies them.
///
/// ```
/// let word: omega_hoa::Word = r#"req; cycle{!req & ("x[0]" | ack); 1}"#.parse()?;
/// assert!(word.automaton().propositions().eq(["req", "x[0]", "ack"]));
/// # Ok::<(), omega_hoa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Word(Automaton);

impl Word {
    /// Reads a word, as [`str::parse`] does, under the limits of `options`.
    ///
    /// # Errors
    ///
    /// If the text is malformed or a letter is contradictory, and at a limit.
    pub fn parse(text: &str, options: &Options) -> Result<Self> {
        // Guards are built for a known number of propositions, so a first pass collects them.
        let (mut alphabet, budget) = (Alphabet::default(), options.budget());
        read_steps(text, &mut Guards::new(0, &budget), |name, _| {
            Resource::Propositions.check(u64::from(alphabet.add(name.into())) + 1)?;
            Ok(Guard::TRUE)
        })?;
        let mut guards = Guards::new(alphabet.len(), &budget);
        let (steps, cycle_start) = read_steps(text, &mut guards, |name, guards| {
            guards.literal(alphabet.add(name.into()), true)
        })?;
        if let Some(step) = steps.iter().position(|&step| step == Guard::FALSE) {
            return Err(Error::syntax(format!("letter {} of the word is contradictory", step + 1))
                .with_help("give each proposition at most one value in a letter"));
        }
        let mut automaton =
            Automaton::of_steps(Builder::new(alphabet, guards), &steps, cycle_start)?;
        automaton.notes.name = Some(text.trim().to_owned());
        Ok(Self(automaton))
    }

    /// Renames all at once the propositions for which `new_name` gives a name.
    ///
    /// # Errors
    ///
    /// If two propositions would get the same name. Nothing is renamed then.
    pub fn rename(&mut self, new_name: impl FnMut(&str) -> Option<String>) -> Result<()> {
        self.0.rename(new_name)
    }

    /// The lasso-shaped automaton that accepts exactly these words.
    pub fn automaton(&self) -> &Automaton {
        &self.0
    }
}

impl TryFrom<&Lasso> for Word {
    type Error = Error;

    fn try_from(lasso: &Lasso) -> Result<Self> {
        Automaton::from_lasso(lasso).map(Self)
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &Options::default())
    }
}

fn read_steps(
    text: &str,
    guards: &mut Guards,
    mut proposition: impl FnMut(&str, &mut Guards) -> Result<Guard>,
) -> Result<(Vec<Guard>, usize)> {
    let atom = |lexer: &mut Lexer, guards: &mut Guards| {
        if lexer.token()? == Some(b'"') {
            return proposition(&lexer.string("a proposition")?, guards);
        }
        let start = lexer.at;
        lexer.skip_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
        match &lexer.buffer[start..lexer.at] {
            b"1" | b"true" => Ok(Guard::TRUE),
            b"0" | b"false" => Ok(Guard::FALSE),
            name @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] if name != b"xor" => {
                proposition(&decode(name), guards)
            }
            _ => {
                lexer.at = start;
                Err(lexer.unexpected("a proposition or `1`"))
            }
        }
    };
    let mut lexer = Lexer::of_text(text.into(), Position::START, Budget::default());
    read_lasso(&mut lexer, &mut GuardGrammar::<_, true>(guards, atom)).map_err(|error| match error
        .location()
    {
        Some(_) => error.with_help(
            "a word looks like `a & !b; cycle{\"x[0]\"; 1}`: letters joined by \
             `;`, the repeated ones in `cycle{…}`, unusual names in quotes",
        ),
        None => error,
    })
}

fn read_lasso(
    lexer: &mut Lexer,
    letters: &mut impl boolean::Grammar<Value = Guard>,
) -> Result<(Vec<Guard>, usize)> {
    let mut steps = Vec::new();
    loop {
        lexer.token()?;
        let start = lexer.at;
        if lexer.eat(b"cycle") && lexer.accept(b'{')? {
            break;
        }
        lexer.at = start;
        steps.push(boolean::parse(lexer, letters)?);
        lexer.expect(b';', "`;` and then `cycle{…}`")?;
    }
    let cycle_start = steps.len();
    steps.push(boolean::parse(lexer, letters)?);
    while lexer.accept(b';')? {
        steps.push(boolean::parse(lexer, letters)?);
    }
    lexer.expect(b'}', "`;` or `}`")?;
    match lexer.token()? {
        None => Ok((steps, cycle_start)),
        Some(_) => Err(lexer.unexpected("the end of the word")),
    }
}
