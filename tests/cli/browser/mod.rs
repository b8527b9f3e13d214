//! Reports as Chromium and Firefox show them.

mod chromium;
mod finding;
mod firefox;

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use self::{chromium::Chromium, firefox::Firefox};
use crate::{
    lab::{ANSWER, Lab, ROOT, assert_has, files_under, has, script_spec, wait_for},
    pages::two_papers,
    reports::gallery,
};

/// The commands of WebDriver that the tests use.
#[derive(Debug, Clone, Copy)]
enum Order {
    Navigate,
    ExecuteScript,
    FindElement,
    PerformActions,
    ElementClick,
    ElementSendKeys,
}

trait Browser {
    fn send(&self, order: Order, body: Value) -> Value;

    fn open(&self, page: &Path) {
        let address = format!("file://{}", page.display()).replace('#', "%23").replace(' ', "%20");
        self.send(Order::Navigate, json!({"url": address}));
        self.wait_for_tables();
    }

    fn evaluate(&self, expression: &str) -> Value {
        self.send(
            Order::ExecuteScript,
            json!({"script": format!("return {expression}"), "args": []}),
        )
    }

    /// The text of the elements that can be seen.
    fn texts(&self, selector: &str) -> Vec<String> {
        let shown = format!("[...document.querySelectorAll({})]", json!(selector));
        let texts = format!("{shown}.filter(it => it.checkVisibility()).map(it => it.textContent)");
        serde_json::from_value(self.evaluate(&texts)).unwrap()
    }

    fn element(&self, selector: &str) -> Value {
        self.send(Order::FindElement, json!({"using": "css selector", "value": selector}))
    }

    fn id(&self, selector: &str) -> Value {
        self.element(selector).as_object().unwrap().values().next().unwrap().clone()
    }

    fn click(&self, selector: &str) {
        self.send(Order::ElementClick, json!({"id": self.id(selector)}));
    }

    fn type_into(&self, selector: &str, text: &str) {
        self.send(Order::ElementSendKeys, json!({"id": self.id(selector), "text": text}));
    }

    fn hover(&self, selector: &str) {
        let centre = "scrollIntoView({block: 'center'})";
        self.evaluate(&format!("document.querySelector({}).{centre}", json!(selector)));
        let step = json!({"type": "pointerMove", "origin": self.element(selector), "x": 0, "y": 0});
        let mouse = json!({"type": "pointer", "id": "mouse", "actions": [step]});
        self.send(Order::PerformActions, json!({"actions": [mouse]}));
    }

    fn press(&self, key: &str) {
        let steps = ["keyDown", "keyUp"].map(|step| json!({"type": step, "value": key}));
        let keyboard = json!({"type": "key", "id": "keyboard", "actions": steps});
        self.send(Order::PerformActions, json!({"actions": [keyboard]}));
    }

    fn wait_for_heading(&self, heading: &str) {
        wait_for(heading, || self.texts("h1") == [heading]);
        self.wait_for_tables();
    }

    /// The script unpacks long tables after the page has loaded.
    fn wait_for_tables(&self) {
        let is_ready = "document.readyState == 'complete' && !document.querySelector('.unshown')";
        wait_for("the tables", || self.evaluate(is_ready) == true);
    }
}

fn has_chromium() -> bool {
    has("chromedriver --version", "a browser test, for want of Chromium and its driver")
}

const LINKS: &str = "[...document.links].filter(a => a.protocol == 'file:').map(a => [decodeURIComponent(a.pathname), a.hash.slice(1)])";
const OVERFLOW: &str =
    "document.documentElement.scrollWidth - document.documentElement.clientWidth";
const CLIPPED: &str = "[...document.querySelectorAll('svg text')].filter(text => {
    const [a, b] = [text, text.closest('svg')].map(it => it.getBoundingClientRect());
    return a.width > 0 && (a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1);
}).map(text => text.textContent)";

const CUT: &str = "[...document.querySelectorAll('td, th')]
    .filter(cell => cell.scrollWidth > cell.clientWidth + 1).map(cell => cell.textContent).slice(0, 3)";

const TINY: &str = "[...document.querySelectorAll('svg text')].filter(text => {
    const {a, b} = text.getScreenCTM();
    return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b) < 10.95;
}).map(text => text.textContent).slice(0, 3)";

#[test]
fn every_page_is_sound() {
    if !has_chromium() {
        return;
    }
    let (lab, browser) = (gallery(), Chromium::start());
    // The published snapshot, and whatever `reproduce` has built here.
    let files = [lab.path("reports"), Path::new(ROOT).join("reports")]
        .map(|folder| files_under(&folder))
        .concat();
    let mut faults = Vec::new();
    for page in files.iter().filter(|path| path.extension().is_some_and(|suffix| suffix == "html"))
    {
        let mut expect = |what: &str, found: Value, expected: Value| {
            faults
                .extend((found != expected).then(|| format!("{}: {what}: {found}", page.display())))
        };
        browser.open(page);
        for width in [360, 1280] {
            browser.set_width(width);
            expect("sideways scrolling", browser.evaluate(OVERFLOW), json!(0));
            expect("text under 11 px", browser.evaluate(TINY), json!([]));
            expect("cut cells", browser.evaluate(CUT), json!([]));
        }
        expect("clipped labels", browser.evaluate(CLIPPED), json!([]));
        let lacks_tooltips =
            "[...document.querySelectorAll('.panel:has(.numbers):not(:has(.spot))')].length";
        expect("charts with no tooltip", browser.evaluate(lacks_tooltips), json!(0));
        expect("console", browser.console(), json!([]));
        let links: Vec<(PathBuf, String)> =
            serde_json::from_value(browser.evaluate(LINKS)).unwrap();
        let leads = |(file, anchor): &&(PathBuf, String)| match anchor.as_str() {
            "" => file.exists(),
            // The snapshot's runs get their anchors from its script.
            _ => std::fs::read_to_string(file).is_ok_and(|html| {
                html.contains(&format!("id=\"{anchor}\""))
                    || (file.ends_with("runs.html") && html.contains("These lines need JavaScript"))
            }),
        };
        expect(
            "broken links",
            json!(links.iter().filter(|link| !leads(link)).collect::<Vec<_>>()),
            json!([]),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_reader_finds_the_way_in_chromium() {
    if has_chromium() {
        read_in(&Chromium::start());
    }
}

#[test]
fn a_reader_finds_the_way_in_firefox() {
    if has("firefox-esr --version", "a browser test, for want of Firefox") {
        read_in(&Firefox::start());
    }
}

fn read_in(browser: &dyn Browser) {
    a_table_sorts_and_filters(browser);
    a_point_tells_its_values_and_leads_to_its_runs(browser);
    each_of_two_papers_has_its_own_page(browser);
    finding::the_index_is_searched(browser);
    finding::a_click_pins_a_tooltip(browser);
    finding::a_large_table_is_whole(browser);
    finding::whole_numbers_stay_exact(browser);
}

fn a_table_sorts_and_filters(browser: &dyn Browser) {
    let lab = gallery();
    browser.open(&lab.path("reports/a #1/gallery/index.html"));
    let reached = || -> Vec<f64> {
        let cells = browser.texts("#table-1 tbody td:nth-child(5)");
        cells.iter().filter_map(|text| text.split_whitespace().next()?.parse().ok()).collect()
    };
    assert!(!reached().is_sorted());
    browser.click("#table-1 th:nth-child(5) button");
    assert!(reached().is_sorted() && reached().len() == 18);
    browser.click("#table-1 th:nth-child(5) button");
    assert!(reached().iter().rev().is_sorted());
    browser.type_into("#table-1 input", "grid STRICT");
    assert_eq!(reached().len(), 8);
    assert_eq!(browser.texts("#table-1 output"), ["8 of 19 rows "]);
}

fn a_point_tells_its_values_and_leads_to_its_runs(browser: &dyn Browser) {
    const RIGHT_ARROW: &str = "\u{e014}";
    let spec = script_spec("[1, 2, 3, 4, 5, 6]", ANSWER);
    let lab = Lab::with(&(spec + "report: [{plot: line, x: floor(n / 3), y: m}]"));
    lab.executed("");
    browser.open(&lab.path("reports/e/index.html"));
    assert!(browser.texts(".tip").is_empty());

    browser.hover(".spot:nth-of-type(1)");
    let tip = browser.texts(".tip").concat();
    assert_has(&tip, "m, mean: 1.5\n");
    assert_has(&tip, "mean of 2 runs");

    browser.type_into(".spot:nth-of-type(1)", RIGHT_ARROW);
    assert_has(&browser.texts(".tip").concat(), "m, mean: 4\n");
    browser.click(".tip a");
    browser.wait_for_heading("The runs");
    assert_eq!(browser.texts("tbody td:last-child").concat().replace('\n', ""), "345");
}

fn each_of_two_papers_has_its_own_page(browser: &dyn Browser) {
    let lab = two_papers();
    lab.executed("experiments/first experiments/second");
    for (number, name, verdict) in [(1, "first", "1 holds"), (2, "second", "1 erratum")] {
        browser.open(&lab.path("reports/index.html"));
        browser.click(&format!(".papers li:nth-child({number}) a"));
        browser.wait_for_heading(&format!("The {name} paper"));
        assert_eq!(browser.texts("table .verdict")[0], verdict);
    }
}
