//! The flags `-1` to `-9`, as one value.

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};

/// The flags' ids, which are their digits.
pub(crate) const FLAGS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

#[derive(Debug)]
pub(crate) struct Level(pub(crate) Option<u8>);

impl Args for Level {
    fn augment_args(command: Command) -> Command {
        let flags = FLAGS.map(|digit| {
            let flag = Arg::new(digit).short(digit.chars().next()).action(ArgAction::SetTrue);
            // As in gzip, the last one counts. The same digit twice is a level that does not exist.
            let flag = flag.overrides_with_all(FLAGS.into_iter().filter(|&other| other != digit));
            match digit {
                "1" => flag.help("With --format gz, the fastest of the levels -1 to -9"),
                "9" => flag.help("With --format gz, the smallest; the default is -6"),
                _ => flag.hide(true),
            }
        });
        let levels = ArgGroup::new("level").args(FLAGS).multiple(true);
        command.args(flags).group(levels.conflicts_with_all(["algorithm", "fast", "best"]))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Level {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self((1..).zip(FLAGS).find_map(|(level, id)| matches.get_flag(id).then_some(level))))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = Self::from_arg_matches(matches)?.0.or(self.0);
        Ok(())
    }
}
