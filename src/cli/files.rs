//! The `--junit` and `--vcd` files, which appear whole or not at all.
//!
//! Test cases wait in a nameless file, so memory does not grow with the stream.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result};
use omega_hoa::Printable;

use super::config::Config;
use super::report::junit;

/// Held while a report has a temporary name. Whoever ends the process takes it first.
pub(super) static WRITING: Mutex<()> = Mutex::new(());

struct Target {
    path: PathBuf,
    /// A device or a pipe, which is written in place.
    special: bool,
    failure: String,
}

impl Target {
    fn prepare(given: &Path) -> Result<Self> {
        let special = given.metadata().is_ok_and(|metadata| !metadata.is_file());
        // A link is kept, and the file that it names is written.
        let path = match given.read_link() {
            Ok(link) if !special => given.with_file_name("").join(link),
            _ => given.to_owned(),
        };
        let target = Self {
            path,
            special,
            failure: format!("cannot write {}", Printable(&given.to_string_lossy())),
        };
        anyhow::ensure!(!target.path.is_dir(), "{}: it is a folder", target.failure);
        if !special {
            // Fail now, rather than after the checks.
            target.spool()?;
        }
        Ok(target)
    }

    fn folder(&self) -> &Path {
        self.path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    fn spool(&self) -> Result<File> {
        if self.special { tempfile::tempfile() } else { tempfile::tempfile_in(self.folder()) }
            .context(self.failure.clone())
    }

    fn save(&self, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
        let saved = || {
            if self.special {
                return write(&mut File::options().write(true).open(&self.path)?);
            }
            let _writing = WRITING.lock();
            // `File::create_new` gives the permissions of an ordinary file.
            let mut draft =
                tempfile::Builder::new().make_in(self.folder(), |path| File::create_new(path))?;
            write(draft.as_file_mut())?;
            draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
        };
        saved().context(self.failure.clone())
    }
}

pub(super) struct ReportFiles {
    command: &'static str,
    junit: Option<(Target, File)>,
    vcd: Option<Target>,
}

impl ReportFiles {
    pub(super) fn new(config: &Config) -> Result<Self> {
        let junit = config.junit.as_deref().map(|path| {
            Target::prepare(path).and_then(|target| target.spool().map(|spool| (target, spool)))
        });
        Ok(Self {
            command: config.command,
            junit: junit.transpose()?,
            vcd: config.vcd.as_deref().map(Target::prepare).transpose()?,
        })
    }

    /// Takes the text out of `cases`.
    pub(super) fn add_test_cases(&mut self, cases: &mut Vec<u8>) -> Result<()> {
        if let Some((target, spool)) = &mut self.junit {
            spool.write_all(cases).with_context(|| target.failure.clone())?;
        }
        cases.clear();
        Ok(())
    }

    pub(super) fn save(&mut self, tally: [usize; 4], waveform: Option<&str>) -> Result<()> {
        if let Some((target, spool)) = &mut self.junit {
            target.save(|file| {
                spool.rewind().and_then(|()| junit::write_suite(file, self.command, tally, spool))
            })?;
        }
        self.vcd.as_ref().zip(waveform).map_or(Ok(()), |(target, waveform)| {
            target.save(|file| file.write_all(waveform.as_bytes()))
        })
    }
}
