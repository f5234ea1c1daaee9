//! Reads a stream of automata, or a controller, from any source of bytes.

use std::io::Read;
use std::str::FromStr;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::lexer::Lexer;
use super::{aiger, decode, foreign, hoa};
use crate::automaton::{Automaton, Claim, Controller};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::options::Options;
use crate::base::text::Position;

/// An iterator over the automata of a HOA stream, plain or gzip, in UTF-8, Latin-1 or UTF-16.
///
/// Each automaton is returned as soon as its `--END--` has arrived. A source without any
/// automaton is an error. After an error the iterator ends, unless the error is
/// [`ErrorKind::Alternating`].
///
/// ```
/// use omega_hoa::{Options, Reader};
///
/// let stream = "HOA: v1 name: \"first\" Acceptance: 0 t --BODY-- --END--
///               HOA: v1 name: \"dropped\" --ABORT--
///               HOA: v1 name: \"second\" Acceptance: 0 f --BODY-- --END--";
/// let mut names = Vec::new();
/// for automaton in Reader::new(stream.as_bytes(), &Options::default())? {
///     names.extend(automaton?.name().map(str::to_owned));
/// }
/// assert_eq!(names, ["first", "second"]);
/// # Ok::<(), omega_hoa::Error>(())
/// ```
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    options: Options,
    delivered: bool,
    ended: bool,
}

impl<'a> Reader<'a> {
    /// Waits for the first bytes of `source`, which tell its compression and encoding. The
    /// reader does its own buffering.
    ///
    /// # Errors
    ///
    /// If those bytes cannot be read.
    pub fn new(source: impl Read + Send + 'a, options: &Options) -> Result<Self> {
        let mut lexer = Lexer::new(decode::decoded(Box::new(source))?);
        lexer.peek_at("HOA: v1".len());
        Ok(Self { lexer, options: options.clone(), delivered: false, ended: false })
    }

    /// The next HOA automaton or AIGER circuit, recognised by its content. A circuit takes the
    /// rest of the source.
    pub fn next_controller(&mut self) -> Option<Result<Controller>> {
        self.next_with(|lexer, claim| {
            let mut magic = [&b"a"[..], b"ai", b"g", b" \t"].into_iter().enumerate();
            if magic.all(|(ahead, allowed)| {
                lexer.peek_at(ahead).is_some_and(|byte| allowed.contains(&byte))
            }) {
                return Some(
                    aiger::read(lexer, claim).map(|circuit| Controller::Circuit(Box::new(circuit))),
                );
            }
            Some(automaton(lexer, claim)?.map(Controller::from))
        })
    }

    /// The text of the next automaton, if all of it has already been read from the source.
    ///
    /// This never waits. It lets several threads parse one stream: where it gives nothing, call
    /// [`Iterator::next`].
    pub fn next_unparsed(&mut self) -> Option<Unparsed> {
        self.lexer.release();
        let length = whole_automaton(self.lexer.rest()).filter(|_| !self.ended)?;
        let start = self.lexer.position(self.lexer.at);
        let text = self.lexer.rest()[..length].to_vec();
        self.lexer.at += length;
        let first = !std::mem::replace(&mut self.delivered, true);
        Some(Unparsed { text, start, first })
    }

    /// Reads one item with `parse`, which gives nothing if no item starts where it is called.
    fn next_with<T>(
        &mut self,
        parse: impl Fn(&mut Lexer, Option<Claim>) -> Option<Result<T>>,
    ) -> Option<Result<T>> {
        if self.ended {
            return None;
        }
        self.lexer.begin(self.options.budget());
        let item = self.skip_aborted(parse);
        let item = match (item, self.lexer.take_failure()) {
            (_, Some(failure)) => Err(self.lexer.place(failure, self.lexer.at)),
            (item, None) => item,
        };
        self.delivered = true;
        self.ended = match &item {
            Ok(item) => item.is_none(),
            Err(error) => *error.kind() != ErrorKind::Alternating,
        };
        item.transpose()
    }

    fn skip_aborted<T>(
        &mut self,
        parse: impl Fn(&mut Lexer, Option<Claim>) -> Option<Result<T>>,
    ) -> Result<Option<T>> {
        let lexer = &mut self.lexer;
        loop {
            lexer.release();
            let claim = read_claim(lexer)?;
            match parse(lexer, claim) {
                Some(Err(error))
                    if *error.kind() == ErrorKind::Syntax
                        && lexer.token().is_ok()
                        && lexer.eat(b"--ABORT--") => {}
                Some(item) => return item.map(Some),
                None if lexer.eat(b"--ABORT--") => {}
                None if lexer.rest().is_empty() && claim.is_none() && self.delivered => {
                    return Ok(None);
                }
                None => return Err(no_automaton(lexer, claim, self.delivered)),
            }
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Automaton>;

    fn next(&mut self) -> Option<Result<Automaton>> {
        self.next_with(automaton)
    }
}

fn automaton(lexer: &mut Lexer, claim: Option<Claim>) -> Option<Result<Automaton>> {
    let mut automaton = lexer.eat(b"HOA:").then(|| hoa::read_automaton(lexer))?;
    if let Ok(automaton) = &mut automaton {
        automaton.notes.claim = claim;
    }
    Some(automaton)
}

/// Moves past what may precede an automaton. Files joined by `cat` each bring a byte-order mark.
fn read_claim(lexer: &mut Lexer) -> Result<Option<Claim>> {
    while lexer.token()? == Some(0xef) && lexer.eat(b"\xef\xbb\xbf") {}
    let claim = match lexer.peek_at(0) {
        Some(b'R') if lexer.eat(b"REALIZABLE") => Claim::Realizable,
        Some(b'U') if lexer.eat(b"UNREALIZABLE") => Claim::Unrealizable,
        _ => return Ok(None),
    };
    lexer.token()?;
    Ok(Some(claim))
}

fn no_automaton(lexer: &Lexer, claim: Option<Claim>, delivered: bool) -> Error {
    let (message, help) = match (foreign::file(lexer.rest()), claim) {
        (Some((what, help)), _) if !delivered => (format!("this is {what}, not HOA"), help),
        (_, Some(Claim::Unrealizable)) => (
            "no automaton follows UNREALIZABLE".into(),
            "the synthesis tool found that no controller exists; if it can print \
                 a counter-strategy, `omega verify --counter-strategy` checks that",
        ),
        (_, Some(Claim::Realizable)) => (
            "no automaton follows REALIZABLE".into(),
            "have the synthesis tool print its controller",
        ),
        _ if lexer.rest().is_empty() => (
            "the input holds no automaton".into(),
            "check that the command that should have written one succeeded",
        ),
        _ if foreign::character(lexer.rest()).is_some() => return lexer.unexpected("`HOA:`"),
        _ if delivered => (
            "text that is no automaton follows `--END--`".into(),
            "remove it, or put it in a `/* comment */`",
        ),
        _ => {
            return lexer.unexpected("`HOA:`").with_help(
                "an automaton starts with `HOA: v1`; remove any other text, or put it \
             in a `/* comment */`",
            );
        }
    };
    lexer.error(lexer.at, message).with_help(help)
}

/// The length of `text` through its first `--END--`, if the parser is sure to stop there or
/// earlier: that is, if no string, comment or `--ABORT--` can give it another meaning.
fn whole_automaton(text: &[u8]) -> Option<usize> {
    static MARKS: LazyLock<[Finder; 2]> =
        LazyLock::new(|| ["--END--", "--ABORT--"].map(Finder::new));
    let end = MARKS[0].find(text)?;
    let before = &text[..end];
    if !before.last()?.is_ascii_whitespace() || MARKS[1].find(before).is_some() {
        return None;
    }
    if memchr::memchr2(b'\\', b'*', before).is_none() {
        return memchr::memchr_iter(b'"', before)
            .count()
            .is_multiple_of(2)
            .then_some(end + "--END--".len());
    }
    let (mut quoted, mut depth, mut skip_to) = (false, 0u32, 0);
    for at in memchr::memchr3_iter(b'"', b'\\', b'*', before) {
        match before[at] {
            _ if at < skip_to => {}
            b'"' if depth == 0 => quoted = !quoted,
            b'\\' if quoted => skip_to = at + 2,
            b'*' if !quoted && at > skip_to && before[at - 1] == b'/' => {
                (depth, skip_to) = (depth + 1, at + 1)
            }
            b'*' if depth > 0 && before[at + 1] == b'/' => (depth, skip_to) = (depth - 1, at + 2),
            _ => {}
        }
    }
    (!quoted && depth == 0).then_some(end + "--END--".len())
}

/// The text of one automaton of a stream, from [`Reader::next_unparsed`].
#[derive(Clone, Debug)]
pub struct Unparsed {
    text: Vec<u8>,
    start: Position,
    first: bool,
}

impl Unparsed {
    /// Parses it, with the result that the reader would have given.
    ///
    /// # Errors
    ///
    /// As for the reader. Unless the error is [`ErrorKind::Alternating`], whatever the reader
    /// gave after this text must be discarded.
    pub fn parse(self, options: &Options) -> Result<Automaton> {
        let mut lexer = Lexer::of_text(self.text, self.start, options.budget());
        let claim = read_claim(&mut lexer)?;
        automaton(&mut lexer, claim)
            .unwrap_or_else(|| Err(no_automaton(&lexer, claim, !self.first)))
    }
}

/// The only item that `next` finds in `text`.
fn only<T>(text: &str, next: impl Fn(&mut Reader) -> Option<Result<T>>) -> Result<T> {
    let mut reader = Reader::new(text.as_bytes(), &Options::default())?;
    let first = next(&mut reader).transpose()?;
    match (first, next(&mut reader).transpose()?) {
        (Some(first), None) => Ok(first),
        _ => Err(Error::unsupported("the text holds more than one automaton")
            .with_help("read it with a `Reader`")),
    }
}

/// Reads a text with exactly one HOA automaton.
impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        only(text, |reader| reader.next())
    }
}

/// Reads a text with exactly one HOA automaton or ASCII AIGER circuit.
impl FromStr for Controller {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        only(text, |reader| reader.next_controller())
    }
}
