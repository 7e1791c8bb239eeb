//! Follows the tutorial: saves its blueprint, makes its changes, and runs its commands.

use crate::support::Scratch;

const FILE: &str = "garden.apib";
/// Stands for lines that the page leaves out.
const GAP: &str = "…\n";

#[test]
fn each_command_prints_what_the_tutorial_shows() {
    let page = include_str!("../../docs/tutorial.md").replace('\r', "");
    let (scratch, mut commands) = (Scratch::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("apib", text) => scratch.write(FILE, text),
            ("diff", change) => edit(&scratch, change),
            ("console", transcript) => commands += replay(&scratch, transcript),
            (language, _) => panic!("nothing follows a block of {language}"),
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
}

fn edit(scratch: &Scratch, change: &str) {
    let side = |mark| change.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>().join("\n");
    let (text, old) = (scratch.read(FILE), side('-'));
    assert_eq!(text.matches(&format!("\n{old}\n")).count(), 1, "{old}");
    scratch.write(FILE, text.replace(&old, &side('+')));
}

/// Returns how many commands there were.
fn replay(scratch: &Scratch, transcript: &str) -> usize {
    let mut status = None;
    let steps: Vec<_> = transcript.split("$ ").skip(1).map(|step| step.split_once('\n').unwrap()).collect();
    for (command, shown) in &steps {
        let printed = match command.split_once(' ').unwrap() {
            ("apib", args) => {
                let run = scratch.run(args);
                status = Some(run.status);
                run.stdout + &run.stderr
            }
            ("cat", name) => scratch.read(name),
            ("echo", "$?") => format!("{}\n", status.unwrap()),
            _ => panic!("nothing runs {command}"),
        };
        assert!(is_shown(&printed, shown), "{command} printed\n{printed}");
    }
    steps.len()
}

fn is_shown(printed: &str, shown: &str) -> bool {
    let Some((start, after_gap)) = shown.split_once(GAP) else { return printed == shown };
    let Some(rest) = printed.strip_prefix(start) else { return false };
    rest.match_indices('\n').any(|(at, _)| is_shown(&rest[at + 1..], after_gap))
}
