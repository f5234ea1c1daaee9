//! One job from start to end: read, rename, warn, ask, report.

use std::sync::Arc;

use omega_hoa::{Automaton, Error, Printable, Side, similar_names};

use super::answer::Answer;
use super::args::Engine;
use super::config::{Config, Question};
use super::diagnostic::Diagnostic;
use super::rename::{differ_by_case, rename_flag};
use super::report::{self, Report, Subject};
use super::stream::{Item, Job, Turn};

pub(super) fn run(config: &Config, Job(entries): Job, turn: &mut Turn) {
    let mut items: [Option<(usize, Option<Arc<Item>>)>; 2] = [None, None];
    let mut unread = Vec::new();
    for entry in entries.into_iter().flatten() {
        let (side, index) = (entry.side, entry.index);
        items[side] =
            Some((index, entry.read(config).map_err(|failure| unread.push(failure)).ok()));
    }
    let mut respelt = Ok(());
    if let [Some((_, Some(left))), Some((_, Some(right)))] = &mut items
        && config.renaming.ignore_case
    {
        respelt = respell(config, left, right);
    }
    let subjects = [0, 1].map(|side| {
        items[side].as_ref().map(|(index, item)| {
            Subject::new(config, side, *index, item.as_deref().and_then(Item::automaton))
        })
    });
    let mut report = Report { config, subjects };
    if let Some(failure) =
        unread.iter().rev().max_by_key(|failure| (failure.diagnostic.status, failure.fatal))
    {
        let fatal = unread.iter().any(|failure| failure.fatal);
        return report::failure(&report, &failure.diagnostic, fatal, turn);
    }
    let [left, right] =
        [0, 1].map(|side| items[side].as_ref().and_then(|(_, item)| item.as_deref()));
    for (side, subject) in report
        .subjects
        .iter_mut()
        .enumerate()
        .filter_map(|(side, subject)| Some((side, subject.as_mut()?)))
    {
        let Some(automaton) = subject.automaton else { continue };
        subject.determinized = !automaton.is_deterministic()
            && config.question.determinizes(side)
            && config.engine == Engine::Fast;
        introduce(config, subject, automaton, turn);
    }
    let answer = respelt.map_err(anyhow::Error::from).and_then(|()| ask(config, left, right, turn));
    if let Err(error) = answer.and_then(|answer| report::answer(&report, &answer, turn)) {
        let diagnostic =
            error.downcast().map_or_else(Diagnostic::from, |error| blame(&report, error));
        report::failure(&report, &diagnostic, false, turn);
    }
}

/// Gives the left side's propositions the case that they have on the right.
fn respell(config: &Config, left: &mut Arc<Item>, right: &Item) -> Result<(), Error> {
    let pairs: Vec<(String, String)> = config
        .renaming
        .by_case(&left.names(), &right.names())
        .into_iter()
        .map(|(old, new)| (old.to_owned(), new.to_owned()))
        .collect();
    if pairs.is_empty() {
        return Ok(());
    }
    Arc::make_mut(left)
        .rename(|name| pairs.iter().find(|(old, _)| old == name).map(|(_, new)| new.clone()))
}

fn introduce(config: &Config, subject: &Subject, automaton: &Automaton, turn: &mut Turn) {
    tracing::info!(
        states = automaton.state_count(),
        edges = automaton.edge_count(),
        propositions = automaton.propositions().len(),
        deterministic = automaton.is_deterministic(),
        "read {subject}{}",
        if subject.determinized { ", which is to be determinised" } else { "" }
    );
    for warning in automaton.warnings() {
        turn.warn(format!("{}: {warning}", subject.input.title));
    }
    let on_language = !matches!(
        config.question,
        Question::Verify { .. } | Question::Info | Question::Convert { .. }
    );
    if automaton.is_split() && on_language {
        turn.warn(format!(
            "{} is split (`spot-state-player:`), but only `verify` takes two edges for one step",
            subject.input.title
        ));
    }
    if automaton.claim() == Some(omega_hoa::Claim::Unrealizable) && on_language {
        turn.warn(format!(
            "{} says UNREALIZABLE, so it holds a counter-strategy; `omega verify \
             --counter-strategy` checks one",
            subject.input.title
        ));
    }
}

fn ask(
    config: &Config,
    left: Option<&Item>,
    right: Option<&Item>,
    turn: &mut Turn,
) -> anyhow::Result<Answer> {
    let right = right.and_then(Item::automaton);
    let answer = match (left, &config.question, right) {
        (Some(Item::Circuit(circuit)), Question::Verify { roles, .. }, Some(specification)) => {
            Answer::Verification(omega_hoa::verify(circuit, specification, roles, &config.options)?)
        }
        (Some(Item::Automaton(left)), question, _) => {
            match (question, right) {
                (Question::Accepts(word), _) => warn_of_similar_names(
                    word.automaton(),
                    left,
                    ["the word", &config.inputs[0].title],
                    false,
                    turn,
                ),
                (Question::Verify { .. }, _) | (_, None) => {}
                (_, Some(right)) => warn_of_similar_names(
                    left,
                    right,
                    [0, 1].map(|side| &*config.inputs[side].title),
                    true,
                    turn,
                ),
            }
            Answer::new(config, left, right.unwrap_or(left))?
        }
        _ => anyhow::bail!("internal error: a job lacks an automaton"),
    };
    if let Answer::Verification(verification) = &answer {
        verification.warnings.iter().for_each(|warning| turn.warn(warning.clone()));
    }
    Ok(answer)
}

fn warn_of_similar_names(
    left: &Automaton,
    right: &Automaton,
    titles: [&str; 2],
    has_ignore_case: bool,
    turn: &mut Turn,
) {
    if left.propositions().eq(right.propositions()) {
        return;
    }
    for (old, new) in similar_names(left.propositions(), right.propositions()) {
        let other =
            if has_ignore_case && differ_by_case(old, new) { ", or --ignore-case" } else { "" };
        turn.warn(format!(
            "\"{}\" in {} and \"{}\" in {} are different propositions; to match \
                 them, pass {}{other}",
            Printable(old),
            titles[0],
            Printable(new),
            titles[1],
            rename_flag(old, new)
        ));
    }
}

/// Names the automaton at fault, or all those of the check.
fn blame(report: &Report, error: Error) -> Diagnostic {
    let subjects = report.subjects.iter().flatten();
    let guilty =
        error.side().and_then(|side| report.subjects[usize::from(side == Side::Right)].as_ref());
    let files = guilty.map_or_else(
        || subjects.clone().map(Subject::to_string).collect::<Vec<_>>().join(" and "),
        Subject::to_string,
    );
    Diagnostic::new(&files, error, subjects.clone().any(|subject| subject.determinized))
}
