//! No output is lost, and no file is destroyed.
#![cfg(unix)]

use std::fs;

use crate::{command, finish, run_in, shell};

#[test]
fn an_output_that_is_in_use_is_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    for line in [
        // Elsewhere this name is no link to the file.
        #[cfg(target_os = "linux")]
        "generate --bits 128 --method proven --certificate /dev/stdout >> f",
        "group generate --bits 256 --certificate f >> f",
        "group generate --bits 256 --certificate link >> f",
        "prove 2^89-1 --checkpoint f >> f",
        "prove --file f --checkpoint f",
        "prove --checkpoint f < f",
        "group check f --prove --certificate f",
        "test --file f >> f",
        "test < f >> f",
        "verify f >> f",
    ] {
        shell(&folder, &format!("echo 7 > f; ln -f f link; primelab {line}")).fails("another file");
        assert_eq!(fs::read_to_string(folder.path().join("f")).unwrap(), "7\n", "{line}");
    }
}

/// It relies on Linux to cut short a write that would pass the limit, where others may refuse it.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_only_whole_proofs() {
    let folder = tempfile::tempdir().unwrap();
    let line = "ulimit -f 4; primelab group generate --bits 256 --count 50 --certificate c";
    let groups = shell(&folder, line).fails("no room").matches("BEGIN").count();
    assert!(groups > 0 && run_in(&folder, "verify c").exits(0).lines().count() == groups);
}

#[test]
fn someone_elses_page_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("race.md"), "mine").unwrap();
    let ran = run_in(&folder, "study race --method uniform --bits 64 --samples 5 --out .");
    assert!(ran.status == 0 && ran.err.contains("replaced-runs/1"), "{ran:?}");
    assert_eq!(fs::read_to_string(folder.path().join("replaced-runs/1/race.md")).unwrap(), "mine");
}

#[test]
fn a_files_name_cannot_forge_a_line() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "a\n9: prime\x1b[2K");
    fs::write(folder.path().join(name), "7\n").unwrap();
    for arguments in ["verify", "group check"] {
        let ran = finish(command(arguments).arg(name).current_dir(&folder), b"");
        let all = ran.out + &ran.err;
        assert!(all.contains("a\\n9: prime") && !all.contains('\x1b'), "{all}");
    }
}

/// Every command that writes a file, with the name of one that it writes.
const WRITERS: [(&str, &str); 13] = [
    ("f", "generate --bits 64 --certificate f"),
    ("f", "group generate --bits 256 --certificate f"),
    ("f", "group check group --prove --certificate f"),
    ("f", "prove 2^89-1 --checkpoint f"),
    ("f", "generate --bits 64 --certificate link"),
    ("primelab-key.1", "manual ."),
    ("race.csv", "study race --method uniform --bits 64 --out ."),
    ("race.md", "study race --method uniform --bits 64 --out ."),
    ("data/chain.csv", "study run --only chain"),
    ("data/.unfinished/lock", "study run --only chain"),
    ("reports/README.md", "study run --only chain"),
    ("reports/figures/answer.png", "study run --only chain"),
    ("reports/figures/rounds.png", "study report"),
];

fn is_spared(key: &[u8], writers: &[(&str, &str)]) {
    for (name, line) in writers {
        let folder = tempfile::tempdir().unwrap();
        let prepare = "mkdir -p data/.unfinished reports/figures; ln -s f link";
        shell(&folder, &format!("{prepare}; primelab group generate --bits 256 > group")).exits(0);
        fs::write(folder.path().join(name), key).unwrap();
        let files = || shell(&folder, "find . | sort").exits(0);
        let before = files();
        assert_eq!(run_in(&folder, line).fails("holds a private key"), "", "{line}");
        assert!(fs::read(folder.path().join(name)).unwrap() == key && files() == before, "{line}");
    }
}

#[test]
fn no_output_replaces_a_private_key() {
    for format in ["pem", "der", "pkcs1"] {
        let key = command(&format!("key generate --bits 2048 --format {format}")).output().unwrap();
        is_spared(&key.stdout, if format == "pkcs1" { &WRITERS[..1] } else { &WRITERS });
    }
}

#[test]
#[ignore = "needs OpenSSL and OpenSSH"]
fn other_tools_private_keys_are_spared_and_their_public_files_are_not() {
    let folder = tempfile::tempdir().unwrap();
    let script = "
        mkdir private public; cd private
        ssh-keygen -q -t ed25519 -N '' -f ssh; mv ssh.pub ../public
        openssl genpkey -algorithm ed25519 -outform DER -out ed25519
        openssl ecparam -name prime256v1 -genkey -noout -outform DER -out curve
        openssl genrsa -out pem 2048
        openssl rsa -in pem -traditional -outform DER -out pkcs1
        openssl pkcs8 -topk8 -in pem -passout pass:x -outform DER -out encrypted
        openssl req -x509 -key pem -subj /CN=a -out ../public/certificate
        openssl pkcs12 -export -inkey pem -in ../public/certificate -passout pass:x -out pkcs12
        cat ../public/certificate pem > bundle
        openssl x509 -in ../public/certificate -outform DER -out ../public/x509
        openssl pkey -in pem -pubout -outform DER -out ../public/key
        primelab group generate --bits 512 | openssl dhparam -outform DER -out ../public/group";
    shell(&folder, script).exits(0);
    for file in fs::read_dir(folder.path().join("private")).unwrap() {
        is_spared(&fs::read(file.unwrap().path()).unwrap(), &WRITERS[..1]);
    }
    let replace = "for f in public/*; do primelab generate --bits 64 --certificate $f; done";
    assert_eq!(shell(&folder, replace).exits(0).lines().count(), 5);
}

#[test]
fn a_secret_that_was_not_delivered_is_a_failure() {
    for line in ["key generate --bits 2048 --public p", "generate --secret --bits 256"] {
        let folder = tempfile::tempdir().unwrap();
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        finish(command(line).current_dir(&folder).stdout(writer), b"").fails("is lost");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn no_public_key_is_kept_of_a_key_that_goes_nowhere() {
    for nowhere in [">&-", ">/dev/null"] {
        let folder = tempfile::tempdir().unwrap();
        let line = format!("primelab key generate --bits 2048 --public p {nowhere}");
        shell(&folder, &line).fails("would be lost");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn a_public_key_follows_the_umask() {
    let folder = tempfile::tempdir().unwrap();
    for (umask, modes) in
        [("077", [0o600, 0o600]), ("027", [0o600, 0o640]), ("002", [0o600, 0o664])]
    {
        let line = format!("umask {umask}; primelab key generate --bits 2048 --out k --public p");
        shell(&folder, &format!("rm -f k p; {line}")).exits(0);
        let mode = |name| {
            std::os::unix::fs::MetadataExt::mode(&folder.path().join(name).metadata().unwrap())
        };
        assert_eq!(["k", "p"].map(|name| mode(name) & 0o777), modes);
    }
}

const SECRET_WRITERS: [&str; 3] = [
    "key generate --bits 2048 --out f",
    "generate --secret --bits 1024 --count 8 --out f",
    "generate --bits 1024 --method proven --certificate f",
];

#[test]
fn a_limit_on_the_size_of_files_leaves_nothing() {
    for line in SECRET_WRITERS {
        let folder = tempfile::tempdir().unwrap();
        shell(&folder, &format!("ulimit -c 0 -f 1; ! primelab {line}")).exits(0);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0, "{line}");
    }
}

/// strace sends the signal as the command asks for its file to be put on the disk. By failing the
/// look at /proc, it also makes the command do without a nameless file.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn a_signal_leaves_the_whole_file_or_none_and_never_a_hidden_one() {
    let named = "-e inject=?access,faccessat,faccessat2:error=ENOENT";
    for line in SECRET_WRITERS {
        for (signal, means, status, left) in [
            ("INT", "", 130, ""),
            ("TERM", "", 143, ""),
            ("KILL", "", 137, ""),
            ("INT", named, 130, "f\n"),
            ("TERM", named, 143, "f\n"),
        ] {
            // Tests that were started with `&` inherit an ignored SIGINT.
            let tracer = "env --default-signal strace -o /dev/null";
            let strace = format!("{tracer} {means} -e inject=fsync:signal={signal}");
            // A shell that waits for a child which SIGINT ends would end too.
            let script = format!("trap : INT; {strace} primelab {line} || echo $?; ls -A");
            let answer = shell(&tempfile::tempdir().unwrap(), &script).exits(0);
            assert_eq!(answer, format!("{status}\n{left}"), "{signal} {means} {line}");
        }
        let script =
            format!("ulimit -c 0 -f 1; ! strace -o /dev/null {named} primelab {line}; ls -A");
        assert_eq!(shell(&tempfile::tempdir().unwrap(), &script).exits(0), "", "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn an_ignored_signal_stays_ignored() {
    for signal in ["INT", "TERM", "HUP"] {
        // Replacing the file installs the handlers, and the signal comes as its folder is synced.
        let strace = format!("strace -o /dev/null -e inject=fsync:signal={signal}:when=2");
        let line = format!("touch f; {strace} primelab prove 2^127-1 --checkpoint f > /dev/null");
        let status = |prefix: &str| {
            let script = format!("trap : INT; (rm -f f; {prefix} sh -c '{line}') || echo $?");
            shell(&tempfile::tempdir().unwrap(), &script).exits(0)
        };
        assert_eq!(status(&format!("env --ignore-signal={signal}")), "", "{signal}");
        assert_ne!(status("env --default-signal"), "", "{signal}");
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn a_file_is_written_where_links_are_refused() {
    let strace = "strace -f -o /dev/null -e inject=?link,linkat:error=EPERM";
    for line in SECRET_WRITERS.into_iter().chain(["group generate --bits 256 --out f"]) {
        let script = format!("{strace} primelab {line} > /dev/null; test -s f; ls -A");
        assert_eq!(shell(&tempfile::tempdir().unwrap(), &script).exits(0), "f\n", "{line}");
    }
    // A file that appears during the search is not replaced. Here the first look misses it.
    let unseen = "-P f -e inject=statx:error=ENOENT";
    let script =
        format!("echo mine > f; ! {strace} {unseen} primelab {}; cat f; ls -A", SECRET_WRITERS[0]);
    assert_eq!(shell(&tempfile::tempdir().unwrap(), &script).exits(0), "mine\nf\n");
}
