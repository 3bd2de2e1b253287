//! What other programs ask of the command: filtering, completions and a manual page.

use crate::Folder;

#[test]
fn with_no_command_it_is_a_filter() {
    let folder = Folder::new();
    for (forth, back) in [
        ("", "-d"),
        ("-a fgk -T1", "-a fgk -T1 -d"),
        ("-c --format z", "-cd"),
        ("--format gz -9", "--format gz -9d"),
    ] {
        let packed = folder.pipe(forth, &folder.text).stdout;
        assert!(packed.len() < folder.text.len(), "{forth}");
        assert!(folder.pipe(back, &packed).stdout == folder.text, "{back}");
    }
}

#[test]
fn completions_and_the_manual_page_know_the_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.ok(&format!("completions {shell}")).text().contains("algorithm"));
    }
    let page = folder.ok("man");
    assert!(
        [".TH nen 1", "NEN COMPRESS", r"\-\-threads"].iter().all(|it| page.text().contains(it))
    );
}
