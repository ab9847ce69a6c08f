//! `forthic repl`, on a pseudo-terminal.

use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::folder::Folder;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, no_color: &str) -> Self {
        let mut command = folder.forthic_command(&["repl"]);
        command
            .env("FORTHIC_HISTORY", folder.path("state/history"))
            .env("TERM", "xterm")
            .env("NO_COLOR", no_color);
        let mut terminal =
            Self(spawn_with_options(command, Options::new().timeout_ms(Some(60_000))).unwrap());
        terminal.0.exp_string("> ").unwrap();
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
    }

    /// Waits for the stack and the next prompt, and gives what came before them.
    #[track_caller]
    fn enter(&mut self, keys: &str, stack: &str) -> String {
        self.press(keys);
        let before = self.0.exp_string(&format!("{stack}\r\n")).unwrap();
        self.0.exp_string("> ").unwrap();
        before
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn a_conversation() {
    let folder = Folder::with(&[("lib.forthic", ": SEVEN 7 ; ['SEVEN'] EXPORT")]);
    let mut terminal = Terminal::open(&folder, "1");
    terminal.enter("1 'a'\r", r#"[1, "a"]"#);
    let report = terminal.enter("POP 5 OOPS\r", r#"[1, "a"]"#);
    assert!(report.contains("error: unknown word `OOPS`"), "{report}");
    terminal.enter(": QUADRUPLE\r4 *\r; POP\r", "[1]");
    terminal.enter("quadr\t\r", "[4]");
    terminal.enter("\x1b[A\r", "[16]");
    terminal.enter("['lib' 'control'] USE_MODULES [SEVEN\r8] REVER\t\r", "[16, [8,7]]");

    terminal.press("'spin' 'ning' CONCAT PRINT 'TRUE' '' WHILE\r");
    terminal.0.exp_string("spinning").unwrap();
    assert!(terminal.enter("\x03", "[16, [8,7]]").contains("cancelled"));
    terminal.enter("POP POP 40 2 +\r", "[42]");
    terminal.leave();

    let mut terminal = Terminal::open(&folder, "");
    let report = terminal.enter("\x1b[A\r", "[]");
    assert!(report.contains("POP POP 40 2 +") && report.contains("\x1b[91merror"), "{report:?}");
    terminal.leave();
}

#[test]
fn piped_lines_get_their_stacks() {
    let folder = Folder::with(&[("stdin", ": F\n2 * ;\n3 F\n['io'] USE_MODULES 4 EXIT\n5\n")]);
    let outcome = folder.forthic(&["repl"]);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(4), "[]\n[6]\n"));
}

#[test]
fn an_open_entry_goes_on_after_another_prompt_and_is_recalled_whole() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "1");
    terminal.press("7 [\r");
    terminal.0.exp_string("... ").unwrap();
    terminal.press("\x03");
    terminal.0.exp_string("> ").unwrap();
    terminal.press("[1\r");
    terminal.0.exp_string("... ").unwrap();
    terminal.enter("2]\r", "[[1,2]]");
    terminal.leave();

    let mut terminal = Terminal::open(&folder, "1");
    terminal.enter("\x1b[A\r", "[[1,2]]");
    terminal.leave();
}

#[test]
fn an_entry_that_is_open_at_the_end_is_reported() {
    let outcome = Folder::with(&[("stdin", ": F\n2 *\n")]).forthic(&["repl"]);
    assert!(outcome.stderr.contains("no closing `;`"), "{}", outcome.stderr);
}

#[test]
fn help_explains_words_until_a_program_takes_the_name() {
    let repl = |typed: &str| Folder::with(&[("stdin", typed)]).forthic(&["repl"]);
    assert!(repl("help\n").stdout.contains("help WORD"));
    let sum = repl("help sum\n").stdout;
    assert!(sum.starts_with("SUM (") && !sum.contains("\n\n"), "{sum}");
    assert!(repl("[['control' 'c']] USE-MODULES\nhelp c.WHILE\n").stdout.contains("\nWHILE ("));
    assert_eq!(repl(": SUM 2 * ;\nhelp SUM\n").stdout, "[]\n: SUM 2 * ;\n");
    assert_eq!(repl(": help 5 ;\nhelp DUP\n").stdout, "[]\n[5, 5]\n");

    let misspelt = repl("help FLITER\n1 DUPP\n2\n");
    assert_eq!(misspelt.stdout, "[]\n[2]\n");
    for advice in ["did you mean `FILTER`?", "did you mean `DUP`?"] {
        assert!(misspelt.stderr.contains(advice), "{}", misspelt.stderr);
    }
}
