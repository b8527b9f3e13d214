//! Finding things: the search of the index, pinned tooltips, and a table of thousands of runs.

use super::Browser;
use crate::{
    lab::{ANSWER, Lab, assert_has, script_spec, wait_for},
    pages::two_papers,
};

const TAB: &str = "\u{e004}";
const ESCAPE: &str = "\u{e00c}";

pub fn the_index_is_searched(browser: &dyn Browser) {
    let lab = two_papers();
    lab.write(
        "experiments/first/more.yaml",
        "title: On a grid\ninstances: [{generator: grid, with: {width: 2, contacts: 9}}]\nsolvers: [foremost]",
    );
    lab.executed("");
    let search = |query: &str| {
        browser.open(&lab.path("reports/index.html"));
        browser.type_into("#search input", query);
        browser.texts("#search output").concat()
    };
    assert_eq!(search("planned"), "Nothing is found.");
    assert_eq!(search("SKETCH"), "2 results");
    assert_eq!(search("says second"), "1 claim");
    assert_eq!(browser.texts("h3"), ["Of the second"]);
    assert_eq!(search("grid"), "1 experiment, 1 generator");
    assert_eq!(search("foremost"), "1 solver");
    browser.click("#solver-foremost a");
    browser.wait_for_heading("On a grid");
    browser.click("a[rel=prev]");
    browser.wait_for_heading("Of the first");
    browser.click("dd a");
    browser.wait_for_heading("Did it reproduce?");
    assert_eq!(browser.texts(":target a"), ["Of the first", "Of the second"]);

    for count in [".lead .erratum", ".papers .erratum"] {
        browser.open(&lab.path("reports/index.html"));
        browser.click(count);
        wait_for("the count's claims", || browser.texts("#search output") == ["1 claim"]);
        assert_eq!(browser.texts(".verdict"), ["erratum"]);
    }
}

pub fn a_click_pins_a_tooltip(browser: &dyn Browser) {
    let spec = script_spec("{from: 1, to: 9}", &format!("[ $1 != 4 ] || exit 1; {ANSWER}"));
    let lab = Lab::with(&(spec + "report: [{plot: line, x: ceil(n / 3), y: m}]"));
    lab.exits(1, "run");
    browser.open(&lab.path("reports/e/index.html"));
    let focus = || browser.evaluate("document.activeElement.textContent");

    browser.click(".spot:nth-of-type(2)");
    browser.hover(".spot:nth-of-type(3)");
    browser.hover("h1");
    assert_has(&browser.texts(".tip").concat(), "m, mean: 5.5\n");
    assert_eq!(browser.texts(".tip a"), ["mean of 2 runs", "missing: 1 crashed"]);
    browser.press(TAB);
    assert_eq!(focus(), "mean of 2 runs");
    browser.press(ESCAPE);
    assert!(browser.texts(".tip").is_empty());

    // Tab reaches the links of a tooltip that is not pinned, too.
    browser.type_into(".spot:nth-of-type(1)", TAB);
    assert_eq!(focus(), "mean of 3 runs");

    browser.click(".spot:nth-of-type(2)");
    browser.click(".tip a:last-of-type");
    browser.wait_for_heading("The runs");
    assert_eq!(browser.texts("tbody td:nth-child(4)"), ["crashed"]);
}

pub fn a_large_table_is_whole(browser: &dyn Browser) {
    let lab = Lab::with(
        r#"instances:
  - {generator: path, with: {edges: 1, contacts: 1}, let: {n: {from: 1, to: 3000}, tag: [plain, "=it's </script>, odd"]}}
derive: {gap: "if(n == 2716 and tag != 'plain', 900, n % 7)"}
report: [{id: each, table: [gap]}]"#,
    );
    lab.executed("--no-exports");
    let first_row = || browser.texts("tbody tr:first-child td").join("|");
    let largest_first = |heading: &str| (0..2).for_each(|_| browser.click(heading));

    browser.open(&lab.path("reports/e/index.html"));
    assert_eq!(browser.texts("output"), ["6000 of 6000 rows "]);
    largest_first("th:nth-child(3) button");
    assert_eq!(first_row(), "2716|=it's </script>, odd|900|1");
    browser.click(".more");
    assert_eq!(browser.texts("tbody tr").len(), 800);

    browser.type_into("#each input", "n>2715 gap=0, tag=plain");
    assert_eq!(browser.texts("output"), ["41 of 6000 rows "]);
    browser.open(&lab.path("reports/e/index.html"));
    browser.type_into("#each input", "odd");
    let lines = download(browser);
    assert_eq!((lines.len(), &lines[0][..]), (3001, "n,tag,gap,runs"));
    assert_eq!(lines[2716], r#"2716,"'=it's </script>, odd",900,1"#);

    browser.type_into("#each input", " gap=900");
    browser.click("tbody a");
    browser.wait_for_heading("The runs");
    assert_eq!(browser.texts("output"), ["1 of 6000 rows Show all"]);
    browser.click(".replay");
    let command = browser.texts("#replay pre").concat();
    let told = lab.sh(&format!("rm -r .tempolab; {command}"));
    assert_has(&told, "n = 2716, tag = =it's </script>, odd");

    browser.click("output a");
    wait_for("all runs", || browser.texts("output") == ["6000 of 6000 rows "]);
    largest_first("th:last-child button");
    assert_has(&first_row(), "|2716|");
}

/// The lines of the file that the table's button offers.
fn download(browser: &dyn Browser) -> Vec<String> {
    browser.evaluate(
        "void Object.assign(window.URL, {createObjectURL: blob => (window.offered = blob, '')}),
         void (window.HTMLAnchorElement.prototype.click = () => {})",
    );
    browser.click(".download");
    let text = browser.evaluate("window.offered.text()");
    text.as_str().unwrap().lines().map(str::to_owned).collect()
}

/// As doubles, these three stamps are one number.
pub fn whole_numbers_stay_exact(browser: &dyn Browser) {
    let stamps = [2, 3, 1].map(|last| format!("170000000000000000{last}"));
    let lab = Lab::with(&script_spec(&format!("[{}]", stamps.join(", ")), ANSWER));
    lab.executed("");
    browser.open(&lab.path("reports/e/runs.html"));
    let shown = || browser.texts("tbody td:nth-child(3)");
    wait_for("the filter", || !browser.texts(".controls").is_empty());
    browser.click("th:nth-child(3)");
    assert_eq!(shown(), [2, 0, 1].map(|at| stamps[at].clone()));
    browser.type_into(".controls input", &format!("n={}", stamps[0]));
    assert_eq!(shown(), stamps[..1]);
}
