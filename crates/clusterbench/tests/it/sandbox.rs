use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A folder of its own in which to run the command.
pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_clusterbench"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Runs the command under a limit, which is given as to `ulimit`.
    #[cfg(target_os = "linux")]
    pub(crate) fn limited(&self, limit: &str, arguments: &str) -> Output {
        let (command, script) = (self.command(arguments), format!("ulimit {limit} && exec \"$@\""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, "sh"]).arg(command.get_program()).args(command.get_args());
        shell.current_dir(self.0.path()).output().unwrap()
    }

    /// Standard output, from a run that must succeed.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.expect(0, arguments).stdout).unwrap()
    }

    /// Standard error, from a run that must succeed.
    #[track_caller]
    pub(crate) fn notes(&self, arguments: &str) -> String {
        String::from_utf8(self.expect(0, arguments).stderr).unwrap()
    }

    /// Standard error, from a run that must be refused as bad input.
    #[track_caller]
    pub(crate) fn refusal(&self, arguments: &str) -> String {
        String::from_utf8(self.expect(2, arguments).stderr).unwrap()
    }

    #[track_caller]
    fn expect(&self, status: i32, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{arguments}\n{errors}");
        output
    }
}
