//! An empty folder in which to run the program.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_lattice-planner");

pub struct Sandbox {
    pub folder: PathBuf,
}

/// What a command printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// The folder is named after the running test, and stays until its next run.
    pub fn new() -> Self {
        let test = thread::current().name().unwrap().replace("::", "-");
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self { folder }
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let file = self.folder.join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, content).unwrap();
    }

    /// Copies a file of the project here, as `name`.
    pub fn copy(&self, from: &str, name: &str) {
        self.write(name, fs::read(Path::new(PROJECT).join(from)).unwrap());
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap()
    }

    /// The names of the files here, sorted.
    pub fn files(&self) -> Vec<String> {
        file_names(&self.folder)
    }

    /// Runs the program with space-separated arguments, and requires this exit status.
    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> Printed {
        self.finish(Command::new(PROGRAM).args(arguments.split_whitespace()), status)
    }

    /// Runs the program, and requires it to refuse its input with `cause` in the message.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let Printed { stdout, stderr } = self.run(arguments, 2);
        assert!(stderr.contains(cause), "{arguments}: {stderr:?} does not say {cause:?}");
        assert_eq!(stdout, "");
    }

    /// Runs a bash script with the program on its `PATH` and this folder as its home.
    #[track_caller]
    pub fn shell(&self, script: &str, status: i32) -> Printed {
        let programs = Path::new(PROGRAM).parent().unwrap().display();
        let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
        let mut bash = Command::new("bash");
        bash.args(["-e", "-o", "pipefail", "-c", script])
            .env("PATH", path)
            .env("HOME", &self.folder);
        self.finish(&mut bash, status)
    }

    #[track_caller]
    fn finish(&self, command: &mut Command, status: i32) -> Printed {
        let output = command.current_dir(&self.folder).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        let arguments: Vec<_> = command.get_args().collect();
        assert_eq!(output.status.code(), Some(status), "{arguments:?}\n{stdout}{stderr}");
        Printed { stdout, stderr }
    }
}

pub fn file_names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
