//! The reference pages list what the product has.

use apib::Rule;

use crate::support::Scratch;

#[test]
fn each_rule_has_its_line_and_no_line_is_left_over() {
    let page = include_str!("../../docs/rules.md");
    for rule in Rule::ALL {
        let section = page.split("\n## ").find(|section| section.to_lowercase().starts_with(rule.severity().name()));
        let line = format!("\n| `{}` | {} | ", rule.name(), rule.code());
        assert!(section.unwrap().contains(&line), "docs/rules.md lacks the {} {line}", rule.severity());
    }
    assert_eq!(page.lines().filter(|line| line.starts_with("| `")).count(), Rule::ALL.len());
}

#[test]
fn each_command_and_option_is_described() {
    let pages =
        [include_str!("../../docs/command-line.md"), include_str!("../../docs/moving-from-drafter-or-crafter.md")];
    let (scratch, pages) = (Scratch::new(), pages.concat());
    let help = scratch.run("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(commands.contains(&"parse"));
    for command in commands {
        assert!(pages.contains(&format!("apib {command}")), "{command}");
        let help = scratch.run(&format!("{command} -h")).stdout;
        let words = help.split(|character: char| !character.is_ascii_alphabetic() && character != '-');
        words.filter(|word| word.starts_with("--")).for_each(|option| assert!(pages.contains(option), "{option}"));
    }
}
