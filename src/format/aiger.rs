//! Reads an AIGER circuit, ASCII or binary, with `flussab-aiger`.
//!
//! That parser reserves memory for whatever the header announces, so the header is checked
//! against the size of the file first.

use flussab_aiger::aig::{
    Aig, AigStructureError, OrderedAig, Renumber, RenumberConfig, SymbolTarget,
};
use flussab_aiger::{InnerParseError, ascii, binary};

use super::lexer::Lexer;
use crate::automaton::{Circuit, Claim, Latch, Wire};
use crate::base::error::{Error, Result};
use crate::base::limits::Resource;
use crate::base::text::{Printable, cited, decode};
use crate::guard::Alphabet;

const CUT_SHORT: &str = "the file is cut short or damaged; write it again";

/// Reads the circuit that starts here and takes the rest of the source.
pub(super) fn read(lexer: &mut Lexer, claim: Option<Claim>) -> Result<Circuit> {
    while lexer.refill() {}
    let start = std::mem::replace(&mut lexer.at, lexer.buffer.len());
    let text = &lexer.buffer[start..];
    check_header(text).map_err(|error| lexer.place(error, start))?;
    let (aig, cut_off) = if text.starts_with(b"aag") {
        let (tidy, cut_off) = tidied(text);
        let aig = ascii::Parser::from_read(tidy.as_bytes(), ascii::Config::default())
            .and_then(ascii::Parser::parse);
        let aig = aig.map_err(|error| malformed(lexer, start, *error))?;
        let cut_off = cut_off && aig.comment.is_none();
        if cut_off && aig.symbols.is_empty() {
            return Err(lexer
                .error(lexer.at, "the last line of the circuit has no line end")
                .with_help(CUT_SHORT));
        }
        (ordered(&aig).map_err(|error| lexer.place(error, start))?, cut_off)
    } else {
        let aig = binary::Parser::from_read(text, binary::Config::default())
            .and_then(binary::Parser::parse);
        (aig.map_err(|error| malformed(lexer, start, *error))?, false)
    };
    let starts_circuit = |line: &str| {
        ["aag ", "aig "].iter().any(|magic| line.starts_with(magic)) && counts(line).is_some()
    };
    if aig.comment.as_deref().is_some_and(|comment| {
        comment.lines().any(|line| starts_circuit(line) || line.starts_with("HOA:"))
    }) {
        return Err(lexer
            .error(
                start,
                "another controller follows in this circuit's comment section, where \
             it would go unchecked",
            )
            .with_help("put each circuit in a file of its own"));
    }
    circuit(&aig, cut_off, claim).map_err(|error| lexer.place(error, start))
}

/// The numbers of a header line, if it has enough.
fn counts(line: &str) -> Option<Vec<u64>> {
    let counts: Option<Vec<u64>> =
        line.split_ascii_whitespace().skip(1).map(|field| field.parse().ok()).collect();
    counts.filter(|counts| counts.len() >= 5)
}

fn check_header(text: &[u8]) -> Result<()> {
    let line = &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())];
    let counts = counts(&decode(line));
    let Some([_, inputs, latches, outputs, gates, extras @ ..]) = counts.as_deref() else {
        return Err(Error::syntax("the AIGER header is malformed").with_help(
            "it is `aag` or `aig` and five numbers: variables, inputs, latches, outputs, gates",
        ));
    };
    let sections = [
        "bad-state properties",
        "invariant constraints",
        "justice properties",
        "fairness constraints",
    ];
    if let Some((section, _)) = sections.iter().zip(extras).find(|&(_, &count)| count > 0) {
        return Err(Error::unsupported(format!(
            "the circuit has {section}, which are not supported"
        ))
        .with_help(
            "give the controller alone, with inputs, latches, outputs and gates; \
                 the property belongs in the specification",
        ));
    }
    Resource::Propositions.check(inputs.saturating_add(*outputs))?;
    let lines = latches.saturating_add(*gates).saturating_add(*outputs);
    if lines > text.len() as u64 / 2 {
        return Err(Error::syntax(format!(
            "the header announces {lines} latches, outputs and gates, more than {} bytes can hold",
            text.len()
        ))
        .with_help(CUT_SHORT));
    }
    Ok(())
}

/// An ASCII circuit with the line ends and spacing that the parser demands, and whether its last
/// line lacked an end.
fn tidied(text: &[u8]) -> (String, bool) {
    let text = decode(text).replace("\r\n", "\n").replace('\r', "\n");
    let mut tidy = String::with_capacity(text.len() + 1);
    for line in text.trim_ascii_end().lines().map(str::trim_ascii) {
        if tidy.is_empty() || line.starts_with(|first: char| first.is_ascii_digit()) {
            tidy.push_str(&line.split_ascii_whitespace().collect::<Vec<_>>().join(" "));
        } else {
            tidy.push_str(line);
        }
        tidy.push('\n');
    }
    (tidy, !text.trim_end_matches([' ', '\t']).ends_with('\n'))
}

fn malformed(lexer: &Lexer, start: usize, error: InnerParseError) -> Error {
    let InnerParseError::SyntaxError(error) = error else {
        return Error::internal("reading from memory failed");
    };
    let text = &lexer.buffer[start..];
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let line: usize = text
        .split_inclusive(|&byte| byte == line_end)
        .take(error.location.line.saturating_sub(1))
        .map(<[u8]>::len)
        .sum();
    let offset = (line + error.location.column.saturating_sub(1)).min(text.len());
    let cause: String = error.msg.chars().take(200).collect();
    lexer
        .error(start + offset, format!("malformed AIGER: {}", Printable(&cause)))
        .with_help(CUT_SHORT)
}

/// Numbers the gates of an ASCII circuit so that each follows its operands.
fn ordered(aig: &Aig<u32>) -> Result<OrderedAig<u32>> {
    let defined = aig.inputs.iter().copied().chain(aig.latches.iter().map(|latch| latch.state));
    let mut seen = rustc_hash::FxHashSet::default();
    // The renumbering does not look for a latch that is defined twice.
    let twice = defined
        .chain(aig.and_gates.iter().map(|gate| gate.output))
        .find(|literal| !seen.insert(literal / 2));
    let renumbered = match twice {
        Some(lit) => Err(AigStructureError::LitAlreadyDefined { lit }),
        None => Renumber::renumber_aig(RenumberConfig::default(), aig),
    };
    renumbered.map(|(ordered, _)| ordered).map_err(|fault| {
        Error::syntax(format!("malformed AIGER: {fault}"))
            .with_help("define each literal once, and let no gate depend on itself")
    })
}

fn circuit(aig: &OrderedAig<u32>, cut_off: bool, claim: Option<Claim>) -> Result<Circuit> {
    let inputs = aig.input_count;
    let signal = |target: SymbolTarget| match target {
        SymbolTarget::Input(index) if index < inputs => Some(index),
        SymbolTarget::Output(index) if index < aig.outputs.len() => Some(inputs + index),
        _ => None,
    };
    let mut symbols = vec![None; inputs + aig.outputs.len()];
    for (index, name) in
        aig.symbols.iter().filter_map(|symbol| Some((signal(symbol.target)?, &*symbol.name)))
    {
        if let Some(other) = symbols[index].replace(name) {
            return Err(Error::syntax(format!(
                "one signal is named both {} and {}",
                cited(other),
                cited(name)
            ))
            .with_help("keep one of the symbols"));
        }
    }
    let mut unnamed: Vec<u32> = aig
        .symbols
        .last()
        .filter(|_| cut_off)
        .and_then(|last| signal(last.target))
        .map(|index| index as u32)
        .into_iter()
        .collect();
    let mut signals = Alphabet::default();
    for (index, symbol) in symbols.into_iter().enumerate() {
        let name = symbol.map(str::to_owned).unwrap_or_else(|| {
            unnamed.push(index as u32);
            index.checked_sub(inputs).map_or(format!("i{index}"), |output| format!("o{output}"))
        });
        if signals.add(name.as_str().into()) as usize != index {
            return Err(Error::syntax(format!("two signals are named {}", cited(&name)))
                .with_help("give each input and output its own symbol"));
        }
    }
    let circuit = Circuit {
        signals,
        inputs,
        latches: aig
            .latches
            .iter()
            .map(|latch| Latch { next: Wire(latch.next_state), reset: latch.initialization })
            .collect(),
        gates: aig.and_gates.iter().map(|gate| gate.inputs.map(Wire)).collect(),
        outputs: aig.outputs.iter().copied().map(Wire).collect(),
        unnamed,
        claim,
    };
    // The binary parser lets a gate read itself, and any wire name a variable that is not defined.
    let nodes = circuit.first_gate() + circuit.gates.len();
    let operands = (circuit.first_gate()..)
        .zip(&circuit.gates)
        .flat_map(|(node, gate)| gate.map(|wire| (wire, node)));
    let others = circuit
        .latches
        .iter()
        .map(|latch| latch.next)
        .chain(circuit.outputs.iter().copied())
        .map(|wire| (wire, nodes));
    if let Some((wire, _)) = operands.chain(others).find(|(wire, bound)| wire.node() >= *bound) {
        return Err(Error::syntax(format!(
            "malformed AIGER: literal {} is used before it is defined",
            wire.0
        ))
        .with_help(CUT_SHORT));
    }
    Ok(circuit)
}
