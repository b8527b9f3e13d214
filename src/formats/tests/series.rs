//! Several tables as one network.

use tempolab_core::catalog::Args;

use super::{normal, packing::tar, proposal, refusal, written, zip};

/// A folder of these files, as tempolab would write it again.
fn folder(files: &[(&str, &str)]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let loaded = crate::read(folder.path(), &Args::parse(&crate::params_of_any_kind(), [])?);
    let prefix = folder.path().display().to_string();
    Ok(written(&loaded.map_err(|error| error.to_string().replace(&prefix, "folder"))?.instance))
}

#[test]
fn a_files_name_gives_the_time_that_its_rows_lack() {
    let days = ["2025-03-01T00:00:00Z", "2025-03-02T00:00:00Z"];
    for (names, [early, late]) in [
        (["2025-03-01.csv", "2025-03-02.csv"], days),
        (["calls_2025_03_01.tsv.bz2", "calls_2025_03_02.tsv.bz2"], days),
        (["20250301", "20250302"], days),
        (["date=2025-03-01/part-0.csv", "date=2025-03-02/part-0.csv"], days),
        (["2024/12/31.csv", "2025/01/01.csv"], ["2024-12-31T00:00:00Z", "2025-01-01T00:00:00Z"]),
        (["v2/week1.txt", "v2/week10.txt"], ["1", "10"]),
    ] {
        let files = [(names[0], "u,v\na,b\n"), (names[1], "v;u\nc;b\n")];
        assert_eq!(folder(&files).unwrap(), format!("u,v,t\na,b,{early}\nb,c,{late}\n"));
    }
    let clocks =
        [("2025-03-01.csv", "u,v,time\na,b,9:00\n"), ("2025-03-02.csv", "u,v,time\nb,c,8:00\n")];
    assert_eq!(
        folder(&clocks).unwrap(),
        "u,v,t\na,b,2025-03-01T09:00:00Z\nb,c,2025-03-02T08:00:00Z\n"
    );
    assert_eq!(folder(&[("day1.csv", "u,v,hour\na,b,9\n")]).unwrap(), "u,v,t\na,b,33\n");
    assert!(
        folder(&[("line1.csv", "u,v,time\na,b,9:00\n")]).unwrap_err().contains("columns=t=time")
    );
    assert!(folder(&[("1.csv", "u,v,Zeit\na,b,9\n")]).unwrap_err().contains("`Zeit` is not read"));
}

#[test]
fn rows_that_have_a_time_keep_it() {
    let files = [
        ("README.md", "About"),
        ("_SUCCESS", ""),
        ("a/b/c/part-1.csv", "u,v,t\na,b,7\n"),
        ("part-2.csv", "t,u,v\n5,b,c\n"),
        ("part-3.csv", "u,v,t\n"),
        ("part-4.csv", ""),
    ];
    assert_eq!(folder(&files).unwrap(), "u,v,t\nb,c,5\na,b,7\n");
}

#[test]
fn a_glob_picks_members() {
    let members =
        [("d/1.txt", "a b\n"), ("d/2.txt", "source target\nb c\n"), ("d/nodes.csv", "id\n")];
    assert!(refusal(zip(&members), "").contains("member='*.txt'"));
    for archive in [zip(&members), tar(&members.map(|(name, text)| (name, text.as_bytes())))] {
        assert_eq!(normal(&archive, "member=*.txt columns=u,v"), "u,v,t\na,b,1\nb,c,2\n");
        assert!(refusal(&archive, "member=*.dat").contains("unknown member"));
    }
    assert_eq!(proposal(zip(&members), "member=d/[2-9].txt"), "directed=true");
}

#[test]
fn an_error_names_the_file_that_does_not_fit() {
    for (second, message) in [
        ("u,v,t\na,b,soon\n", "folder/b.csv:2: `soon`"),
        ("u,v,t\na,b,2024-03-01\n", "folder/b.csv:2: `2024-03-01` in column `t` mixes"),
        ("u,v,p\na,b,1\n", "folder/b.csv: it has random edges"),
        ("u,v,t,travel\na,b,1,1\n", "folder/b.csv: it has other columns"),
        ("u,v\na,b\n", "folder/b.csv:1: no column is known as t"),
    ] {
        let found = folder(&[("a.csv", "u,v,t\na,b,1\n"), ("b.csv", second)]).unwrap_err();
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn the_limit_is_for_all_members_together() {
    let text = format!("u,v,t\na,b,1\n{}", format!("#{}\n", " ".repeat(1 << 20)).repeat(35));
    let bomb = zip(&[("1.csv", &text), ("2.csv", &text)]);
    assert!(refusal(bomb, "member=*").contains("unpacks to more than 64 MiB"));
}
