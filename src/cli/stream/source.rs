//! One input file as a sequence of automata.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use omega_hoa::{Automaton, Controller, Error, ErrorKind, Limit, Reader, Resource, Unparsed};

use crate::cli::config::{Config, Input, Question};
use crate::cli::diagnostic::Diagnostic;
use crate::cli::status::Status;

/// From this size on, a file repays a thread of its own.
const LARGE: u64 = 1 << 15;

#[derive(Clone)]
pub(in crate::cli) enum Item {
    Automaton(Box<Automaton>),
    /// A controller that is no automaton.
    Circuit(Controller),
}

/// Why there is no item, and whether the stream ends there.
#[derive(Clone)]
pub(in crate::cli) struct Unread {
    pub(in crate::cli) diagnostic: Diagnostic,
    pub(in crate::cli) fatal: bool,
    /// The source itself failed, as gzip does at a wrong checksum, so what it gave is in doubt.
    damaged: bool,
}

#[derive(Clone)]
enum Content {
    Text(Unparsed),
    Read(Result<Arc<Item>, Box<Unread>>),
}

/// An automaton of a stream, which may be left for a worker to parse.
#[derive(Clone)]
pub(in crate::cli) struct Entry {
    pub(in crate::cli) side: usize,
    pub(in crate::cli) index: usize,
    content: Content,
}

impl Item {
    pub(in crate::cli) fn automaton(&self) -> Option<&Automaton> {
        match self {
            Self::Automaton(automaton) => Some(automaton),
            Self::Circuit(_) => None,
        }
    }

    pub(in crate::cli) fn names(&self) -> Vec<&str> {
        match self {
            Self::Automaton(automaton) => automaton.propositions().collect(),
            Self::Circuit(controller) => controller.signals().collect(),
        }
    }

    pub(in crate::cli) fn rename(
        &mut self,
        new_name: impl FnMut(&str) -> Option<String>,
    ) -> Result<(), Error> {
        match self {
            Self::Automaton(automaton) => automaton.rename(new_name),
            Self::Circuit(controller) => controller.rename(new_name),
        }
    }
}

impl From<Controller> for Item {
    fn from(controller: Controller) -> Self {
        match controller {
            Controller::Machine(machine) => Self::Automaton(machine),
            circuit => Self::Circuit(circuit),
        }
    }
}

impl From<Automaton> for Item {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(Box::new(automaton))
    }
}

/// Applies `--rename` to what the reader gave, or names the file in its error.
fn received(
    config: &Config,
    side: usize,
    read: Result<Item, Error>,
) -> Result<Arc<Item>, Box<Unread>> {
    let unread = |error: Error, fatal| {
        let damaged = *error.kind() == ErrorKind::Io;
        let mut diagnostic = Diagnostic::new(&config.inputs[side].title, error, false);
        if diagnostic.status == Status::Unknown {
            diagnostic.message += ", so the rest of the input is not read";
        }
        Box::new(Unread { diagnostic, fatal, damaged })
    };
    let mut item = read.map_err(|error| {
        let fatal = *error.kind() != ErrorKind::Alternating;
        unread(error, fatal)
    })?;
    if config.renaming.has_rules() {
        item.rename(|name| config.renaming.by_rule(name)).map_err(|error| unread(error, false))?;
    }
    Ok(Arc::new(item))
}

impl Content {
    fn fatal(diagnostic: Diagnostic) -> Self {
        Self::Read(Err(Box::new(Unread { diagnostic, fatal: true, damaged: false })))
    }
}

impl Entry {
    /// An entry that ends the run with an error.
    pub(super) fn fatal(side: usize, index: usize, diagnostic: Diagnostic) -> Self {
        Self { side, index, content: Content::fatal(diagnostic) }
    }

    pub(super) fn is_damaged(&self) -> bool {
        matches!(&self.content, Content::Read(Err(unread)) if unread.damaged)
    }

    pub(super) fn is_fatal(&self) -> bool {
        matches!(&self.content, Content::Read(Err(unread)) if unread.fatal)
    }

    pub(in crate::cli) fn read(self, config: &Config) -> Result<Arc<Item>, Box<Unread>> {
        match self.content {
            Content::Text(text) => {
                received(config, self.side, text.parse(&config.options).map(Item::from))
            }
            Content::Read(read) => read,
        }
    }

    /// The entry parsed, so that its copies share the result.
    pub(super) fn parsed(self, config: &Config) -> Self {
        Self { side: self.side, index: self.index, content: Content::Read(self.read(config)) }
    }
}

pub(super) struct Source {
    config: &'static Config,
    side: usize,
    /// `None` before the file is opened, and after its end.
    reader: Option<Reader<'static>>,
    opened: bool,
    /// The size, if it is a regular file. Reading one never waits for a producer.
    pub(super) size: Option<u64>,
    pub(super) ahead: Option<Entry>,
    pub(super) count: usize,
}

impl Source {
    pub(super) fn new(config: &'static Config, side: usize) -> Self {
        let metadata = config.inputs[side].path.as_ref().and_then(|path| path.metadata().ok());
        let size = metadata
            .filter(|metadata| metadata.is_file() || metadata.is_dir())
            .map(|metadata| metadata.len());
        Self { config, side, reader: None, opened: false, size, ahead: None, count: 0 }
    }

    pub(super) fn is_small(&self) -> bool {
        self.size.is_some_and(|size| size < LARGE)
    }

    pub(super) fn has_ended(&self) -> bool {
        self.opened && self.reader.is_none() && self.ahead.is_none()
    }

    /// Tries to have the next entry ahead. Returns whether it is there or known not to exist.
    pub(super) fn look_ahead(&mut self, wait: bool) -> bool {
        if self.ahead.is_none() && !self.has_ended() {
            self.ahead = self.read(wait).map(|content| Entry {
                side: self.side,
                index: self.count,
                content,
            });
            self.count += usize::from(self.ahead.is_some());
        }
        self.ahead.is_some() || self.has_ended()
    }

    fn read(&mut self, wait: bool) -> Option<Content> {
        let (config, side) = (self.config, self.side);
        if wait && !std::mem::replace(&mut self.opened, true) {
            match open(&config.inputs[side], config, self.size.is_some()) {
                Ok(reader) => self.reader = Some(reader),
                Err(diagnostic) => return Some(Content::fatal(diagnostic)),
            }
        }
        let reader = self.reader.as_mut()?;
        if let Some(text) = reader.next_unparsed() {
            return Some(Content::Text(text));
        }
        let read = match (wait, side == 0 && matches!(config.question, Question::Verify { .. })) {
            (false, _) => return None,
            (true, true) => reader.next_controller().map(|read| read.map(Item::from)),
            (true, false) => reader.next().map(|read| read.map(Item::from)),
        };
        if read.is_none() {
            self.reader = None;
        }
        read.map(|read| Content::Read(received(config, side, read)))
    }
}

fn open_path(path: Option<&PathBuf>) -> io::Result<Box<dyn Read + Send>> {
    Ok(match path {
        Some(path) => Box::new(File::open(path)?),
        None => Box::new(io::stdin()),
    })
}

fn open(input: &Input, config: &Config, regular: bool) -> Result<Reader<'static>, Diagnostic> {
    let opened = match config.timeout {
        Some(timeout) if !regular => Impatient::start(input.path.clone(), timeout),
        _ => open_path(input.path.as_ref()),
    };
    opened
        .map_err(Error::from)
        .and_then(|source| Reader::new(source, &config.options))
        .map_err(|error| Diagnostic::new(&input.title, error, false))
}

/// A pipe read through a thread, so that a producer that stalls cannot outlast `--timeout`.
struct Impatient {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
    timeout: Duration,
}

impl Impatient {
    fn start(path: Option<PathBuf>, timeout: Duration) -> io::Result<Box<dyn Read + Send>> {
        let (sender, chunks) = sync_channel(2);
        let pump = move |sender: &std::sync::mpsc::SyncSender<_>| -> io::Result<()> {
            let mut source = open_path(path.as_ref())?;
            let mut buffer = vec![0; 1 << 16];
            loop {
                match source.read(&mut buffer) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Ok(count @ 1..) if sender.send(Ok(buffer[..count].to_vec())).is_ok() => {}
                    ended => return ended.map(drop),
                }
            }
        };
        std::thread::Builder::new()
            .spawn(move || pump(&sender).map_err(|error| sender.send(Err(error))).is_ok())?;
        Ok(Box::new(Self { chunks, current: Cursor::default(), timeout }))
    }
}

impl Read for Impatient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            let waited = self.timeout.as_millis() as u64;
            match self.chunks.recv_timeout(self.timeout) {
                Ok(chunk) => self.current = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => {
                    return Err(io::Error::other(Limit::new(Resource::Time, waited, waited)));
                }
                Err(RecvTimeoutError::Disconnected) => {}
            }
        }
        self.current.read(buffer)
    }
}
