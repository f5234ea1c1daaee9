//! The command line. Help, man pages and completions all come from these definitions.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, ValueHint};

/// Decide inclusion and equivalence of omega-automata in HOA format, with checked witnesses
///
/// A file may be plain or gzip, a pipe, or - for standard input. If the first file is left out,
/// standard input takes its place. A file may hold a stream of automata; each gets its own result,
/// in order. Propositions are matched by name, and a missing edge rejects.
#[derive(Parser)]
#[command(name = "omega", version, max_term_width = 100)]
#[command(after_help = help("0 every check holds, 1 a check fails", &[
    "omega incl implementation.hoa specification.hoa",
]))]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) global: Global,
}

/// The end of a command's help. The man pages turn its two parts into sections.
fn help(statuses: &str, examples: &[&str]) -> String {
    format!(
        "Exit status:\n  {statuses},\n  2 bad usage or input, 3 a limit was \
             reached\n\nExamples:\n  {}",
        examples.join("\n  ")
    )
}

#[derive(Args)]
pub(super) struct Global {
    /// How to print results
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Output")]
    #[arg(overrides_with_all = ["json", "format"])]
    pub(super) format: Format,
    /// Short for --format json
    #[arg(long, global = true, help_heading = "Output", overrides_with_all = ["json", "format"])]
    pub(super) json: bool,
    /// Print no results and no warnings; the exit status tells the verdict
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(super) quiet: bool,
    /// Log phases and sizes to standard error; twice for every round
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Output")]
    pub(super) verbose: u8,
    /// Rename a proposition wherever it appears; may be repeated
    #[arg(long, global = true, value_name = "OLD=NEW", value_parser = rule, help_heading = "Input")]
    pub(super) rename: Vec<String>,
    /// Refuse an automaton that would have to be determinised
    #[arg(long, global = true, help_heading = "Input")]
    pub(super) require_deterministic: bool,
    /// Give up on a check that explores more states than this
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub(super) max_states: Option<usize>,
    /// Give up on a check, or on reading one automaton, after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    #[arg(help_heading = "Limits")]
    pub(super) timeout: Option<Duration>,
    /// Give up when the process holds more memory than this, such as 500M or 16G [default: half of
    /// what is available, at most 8G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub(super) max_memory: Option<u64>,
    /// Use this many threads; the output is the same for any number [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", help_heading = "Limits")]
    pub(super) jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// A comment with the verdict, then the witness as an automaton
    #[default]
    Hoa,
    /// One object on a line for each result
    Json,
    /// Only the witness, in Spot's word syntax
    Word,
    /// A Graphviz drawing with the witness highlighted
    Dot,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Engine {
    /// The symbolic on-the-fly search
    #[default]
    Fast,
    /// The procedures of Angluin and Fisman on explicit tables, as a second opinion
    Reference,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check that B accepts every word that A accepts
    ///
    /// A failure comes with a short lasso that A accepts and B rejects, replayed on both. Either
    /// automaton may be nondeterministic. With a deterministic B, the time is polynomial for Buchi,
    /// co-Buchi, parity, Rabin, Streett and Muller acceptance.
    #[command(override_usage = "omega incl [OPTIONS] [A] <B>")]
    #[command(after_help = help("0 included, 1 not included", &[
        "omega incl samples/gfa.hoa samples/fga.hoa",
        "ltl2tgba 'G a' | omega incl samples/gfa.hoa",
    ]))]
    Incl(Comparison),
    /// Check that A and B accept the same words
    ///
    /// A failure comes with a short lasso that exactly one of them accepts, replayed on both.
    /// Either automaton may be nondeterministic.
    #[command(override_usage = "omega equiv [OPTIONS] [A] <B>")]
    #[command(after_help = help("0 equivalent, 1 not equivalent", &[
        "omega equiv samples/fga.hoa samples/fga-nondeterministic.hoa",
        "omega equiv --pairwise --json before.hoa after.hoa",
    ]))]
    Equiv(Comparison),
    /// Check that A accepts no word
    ///
    /// A failure comes with a word that A accepts.
    #[command(after_help = help("0 empty, 1 not empty", &[
        "omega empty --format word samples/response.hoa",
    ]))]
    Empty(Emptiness),
    /// Check that A accepts a lasso word
    ///
    /// The word is in Spot's syntax: letters joined by semicolons, the repeated ones inside
    /// cycle{...}. Where it leaves propositions open, the check holds if some completion is
    /// accepted.
    #[command(override_usage = "omega accepts [OPTIONS] [A] <WORD>")]
    #[command(after_help = help("0 accepted, 1 rejected", &[
        "omega accepts samples/gfa.hoa '!a; cycle{a; !a}'",
    ]))]
    Accepts(Acceptance),
    /// Print the right congruence automaton of the language of A
    ///
    /// Each state is a class of finite words with the same future, and is named by a shortest one.
    /// The separators are lassos on which the classes disagree, fewer than the classes.
    #[command(after_help = help("0 done or the same language, 1 --states differ", &[
        "omega rightcon samples/response.hoa",
        "omega rightcon samples/bba.hoa --states 0 2",
    ]))]
    Rightcon(Rightcon),
    /// Tell which classes the language of A belongs to
    ///
    /// IB, IC, IP and IM hold if the right congruence automaton can carry a Buchi, co-Buchi, parity
    /// or Muller condition on its states. DBA, DCA and weak hold if any deterministic automaton of
    /// that kind recognises the language. Each "no" comes with words that show why.
    #[command(after_help = help("0 done, 1 --acceptor finds none", &[
        "omega classify samples/bba.hoa",
        "omega classify --acceptor samples/response.hoa",
    ]))]
    Classify(Classify),
    /// Look for a word with the deciding colours K1 in A and K2 in B
    ///
    /// Both must be deterministic parity automata, and each colour is in that automaton's own
    /// numbers. An edge without a colour has the one after the last: the number of colours under
    /// min, and -1 under max.
    #[command(
        override_usage = "omega colors [OPTIONS] [A] <B> <K1> <K2>",
        allow_negative_numbers = true
    )]
    #[command(after_help = help("0 there is such a word, 1 there is none", &[
        "omega colors samples/gfa.hoa samples/fga.hoa 0 0",
    ]))]
    Colors(Colors),
    /// Check that a controller answers every input and satisfies a specification
    ///
    /// The controller is a Mealy machine in HOA, split or not, or an AIGER circuit in ASCII or
    /// binary. Its outputs are those that it declares, else those that the specification declares,
    /// else those of --outputs. Where it offers several answers, all must be right.
    #[command(override_usage = "omega verify [OPTIONS] [CONTROLLER] <SPEC>")]
    #[command(after_help = help("0 correct, 1 wrong", &[
        "omega verify samples/arbiter/right.aag samples/arbiter/spec.hoa",
        "omega verify --vcd trace.vcd samples/arbiter/wrong.hoa samples/arbiter/spec.hoa",
    ]))]
    Verify(Verify),
    /// Print the size, the acceptance and the determinism of A
    ///
    /// Everything is computed from the automaton; acc-name: and properties: are not consulted.
    #[command(after_help = help("0 done", &[
        "omega info --json samples/muller/small.hoa",
    ]))]
    Info(OneFile),
    /// Print A again as HOA or DOT, determinised or complemented on request
    ///
    /// The HOA has explicit labels and keeps the names, the state numbers and controllable-AP:,
    /// unless the automaton is transformed.
    #[command(after_help = help("0 done", &[
        "omega convert --deterministic samples/fga-nondeterministic.hoa",
        "omega convert --format dot samples/gfa.hoa | dot -Tsvg -o gfa.svg",
    ]))]
    Convert(Convert),
    /// Print a completion script for a shell
    #[command(after_help = help("0 done", &[
        "omega completions bash > ~/.local/share/bash-completion/completions/omega",
    ]))]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    #[command(after_help = help("0 done", &[
        "omega manual ~/.local/share/man/man1",
    ]))]
    Manual {
        /// The folder, which is created if need be
        #[arg(value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
}

#[derive(Args)]
pub(super) struct OneFile {
    /// The automata [default: standard input]
    #[arg(value_name = "A")]
    pub(super) file: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Junit {
    /// Also write a JUnit report, with one test case for each check
    #[arg(long, value_name = "FILE")]
    pub(super) junit: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Pairing {
    /// Check the i-th automaton of one file against the i-th of the other
    #[arg(long)]
    pub(super) pairwise: bool,
    /// Match propositions whose names differ only by case
    #[arg(long)]
    pub(super) ignore_case: bool,
    #[command(flatten)]
    pub(super) report: Junit,
}

#[derive(Args)]
pub(super) struct EngineChoice {
    /// Which implementation answers
    #[arg(long, value_enum, default_value_t)]
    pub(super) engine: Engine,
}

// A first file that is left out shifts the other arguments down, so the last one is optional here.
#[derive(Args)]
pub(super) struct Comparison {
    /// The left automata; standard input if only one file is given
    #[arg(value_name = "A")]
    pub(super) first: Option<PathBuf>,
    /// The right automata
    #[arg(value_name = "B")]
    pub(super) second: Option<PathBuf>,
    #[command(flatten)]
    pub(super) pairing: Pairing,
    #[command(flatten)]
    pub(super) choice: EngineChoice,
}

#[derive(Args)]
pub(super) struct Emptiness {
    #[command(flatten)]
    pub(super) input: OneFile,
    #[command(flatten)]
    pub(super) report: Junit,
}

#[derive(Args)]
pub(super) struct Acceptance {
    /// The automata; standard input if only the word is given
    #[arg(value_name = "A", value_hint = ValueHint::FilePath)]
    pub(super) first: Option<OsString>,
    /// A lasso, such as 'a & !b; cycle{b; 1}'
    #[arg(value_name = "WORD")]
    pub(super) second: Option<OsString>,
    #[command(flatten)]
    pub(super) report: Junit,
}

#[derive(Args)]
pub(super) struct Rightcon {
    #[command(flatten)]
    pub(super) input: OneFile,
    /// Only check that these two states have the same language
    #[arg(long, num_args = 2, value_names = ["P", "Q"], action = ArgAction::Set)]
    pub(super) states: Option<Vec<u32>>,
    /// Leave out the words that separate the classes
    #[arg(long)]
    pub(super) no_separators: bool,
    #[command(flatten)]
    pub(super) choice: EngineChoice,
    #[command(flatten)]
    pub(super) report: Junit,
}

#[derive(Args)]
pub(super) struct Classify {
    #[command(flatten)]
    pub(super) input: OneFile,
    /// Also print the Buchi, co-Buchi or parity acceptor on the right congruence automaton
    #[arg(long)]
    pub(super) acceptor: bool,
}

#[derive(Args)]
pub(super) struct Colors {
    /// The left automata; standard input if only one file is given
    #[arg(value_name = "A", value_hint = ValueHint::FilePath)]
    pub(super) first: Option<OsString>,
    /// The right automata
    #[arg(value_name = "B", value_hint = ValueHint::FilePath)]
    pub(super) second: Option<OsString>,
    /// The deciding colour in A
    #[arg(value_name = "K1")]
    pub(super) third: Option<OsString>,
    /// The deciding colour in B
    #[arg(value_name = "K2")]
    pub(super) fourth: Option<OsString>,
    #[command(flatten)]
    pub(super) pairing: Pairing,
    #[command(flatten)]
    pub(super) choice: EngineChoice,
}

#[derive(Args)]
pub(super) struct Verify {
    /// The controllers; standard input if only one file is given
    #[arg(value_name = "CONTROLLER")]
    pub(super) first: Option<PathBuf>,
    /// The specification, as an automaton
    #[arg(value_name = "SPEC")]
    pub(super) second: Option<PathBuf>,
    /// The outputs of the specification, for when neither file declares them
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    pub(super) outputs: Option<Vec<String>>,
    /// Check a strategy of the environment, which claims that no controller exists
    #[arg(long)]
    pub(super) counter_strategy: bool,
    /// Write the first failure as a waveform
    #[arg(long, value_name = "FILE")]
    pub(super) vcd: Option<PathBuf>,
    #[command(flatten)]
    pub(super) pairing: Pairing,
}

#[derive(Args)]
pub(super) struct Convert {
    #[command(flatten)]
    pub(super) input: OneFile,
    /// Print a deterministic parity automaton for the language
    #[arg(long)]
    pub(super) deterministic: bool,
    /// Print a deterministic automaton for the words that A rejects
    #[arg(long)]
    pub(super) complement: bool,
}

fn rule(text: &str) -> Result<String, &'static str> {
    match text.split_once('=') {
        Some((_, new)) if !new.is_empty() => Ok(text.to_owned()),
        _ => Err("write the old name, `=` and the new name"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("write a positive number of seconds, such as 30 or 0.5")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let power = ["K", "M", "G", "T"]
        .iter()
        .position(|&known| known == unit.trim_end_matches('B').trim_end_matches('I'));
    let bytes = power
        .zip(number.trim().parse::<f64>().ok())
        .map(|(power, number)| number * 1024f64.powi(power as i32 + 1));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("write a size with its unit, such as 500M or 16G")
}
