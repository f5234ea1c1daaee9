//! The `omega` command: a thin layer on the public API of `omega_hoa`.

mod cli;

fn main() {
    cli::run()
}
