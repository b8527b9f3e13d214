//! What a heading says of dates, units and the parts of a time.

use super::{assert_quiet, normal, note, refusal};

#[test]
fn a_date_that_looks_like_a_number_is_a_date_under_a_dates_heading() {
    for (heading, cells, days) in [
        ("date", ["12/2019", "01/2020"], ["2019-12-01", "2020-01-01"]),
        ("month", ["2020/01", "2020/2"], ["2020-01-01", "2020-02-01"]),
        ("date", ["2019-12", "2020-01"], ["2019-12-01", "2020-01-01"]),
        ("date", ["31012020", "01022020"], ["2020-01-31", "2020-02-01"]),
        ("startDate", ["1022020", "1132020"], ["2020-01-02", "2020-01-13"]),
    ] {
        let text = format!("u,v,{heading}\ns,a,{}\na,y,{}\n", cells[0], cells[1]);
        let [first, second] = days;
        let expected = format!("u,v,t\ns,a,{first}T00:00:00Z\na,y,{second}T00:00:00Z\n");
        assert_eq!(normal(&text, ""), expected);
        assert_quiet(&text, "");
    }
    assert!(refusal("u,v,date\na,b,01022020\n", "").contains("dates=day-first"));
}

#[test]
fn a_number_that_may_be_a_date_is_refused_or_gets_a_note() {
    assert!(refusal("u,v,date\na,b,1/30\n", "").contains("is no whole date"));
    assert_eq!(normal("u,v,date\na,b,1/2\n", "columns=t=date"), "u,v,t\na,b,0.5\n");
    for (heading, cell) in [("date", "30.01"), ("date", "7"), ("day", "30.01"), ("t", "1/30")] {
        let text = format!("u,v,{heading}\na,b,{cell}\n");
        let remedy = format!("columns=t={heading}");
        assert!(note(&text, "").contains(&remedy), "{text}");
        assert_quiet(&text, &remedy);
    }
    for (cell, day) in [("12/2019", "2019-12-01"), ("31012020", "2020-01-31")] {
        let text = format!("u,v,t\na,b,{cell}\n");
        assert!(note(&text, "").contains("day-first"), "{text}");
        assert_eq!(normal(&text, "dates=day-first"), format!("u,v,t\na,b,{day}T00:00:00Z\n"));
    }
    assert_quiet("u,v,day\na,b,30\n", "");
    assert_quiet("u,v,date\na,b,1580000000\n", "time_unit=s");
}

#[test]
fn a_unit_is_read_however_a_heading_gives_it() {
    for (heading, params, seconds) in [
        ("travel (hrs)", "", "18000"),
        ("travel [mins]", "", "300"),
        ("Travel time (in minutes)", "", "300"),
        ("travel_minutes", "", "300"),
        ("travel_time_min", "", "300"),
        ("travelTimeInHours", "", "18000"),
        ("duration_ms", "duration=travel", "0.005"),
        ("duration_seconds", "duration=travel time_unit=ms", "5"),
        ("ride_min", "columns=travel=ride_min", "300"),
    ] {
        let text = format!("u,v,t,{heading}\na,b,2020-01-30,5\n");
        let expected = format!("u,v,t,travel\na,b,2020-01-30T00:00:00Z,{seconds}\n");
        assert_eq!(normal(&text, params), expected, "{heading}");
        assert_quiet(&text, params);
    }
    assert_eq!(normal("u,v,p,travel_time_min\na,b,0.5,3\n", ""), "u,v,p\na,b,0.5\n");
}

#[test]
fn a_distance_is_no_travel_time() {
    let text = "u,v,t,travel (km)\na,b,1,5\n";
    let instance = tempolab_testing::read(text, "");
    let tempolab_core::catalog::Network::Contacts(network) = instance.network() else { panic!() };
    assert!(network.travel_times().is_none());
}

#[test]
fn an_unknown_unit_is_refused() {
    for unit in ["fortnights", "m"] {
        let text = format!("u,v,t,travel ({unit})\na,b,2020-01-30,5\n");
        assert!(refusal(&text, "").contains(&format!("the unknown unit `{unit}`")));
        assert_quiet(&text, "columns=travel=_");
    }
    assert_eq!(normal("u,v,t (steps),travel (steps)\na,b,1,5\n", ""), "u,v,t,travel\na,b,1,5\n");
    assert!(normal("u,v,t,travel (h:mm:ss)\na,b,2020-01-30,0:05:00\n", "").ends_with(",300\n"));
}

#[test]
fn a_length_that_is_not_converted_gets_a_note() {
    let text = "u,v,t,travel (min)\na,b,1,5\n";
    assert!(note(text, "").contains("`time_unit`"));
    assert_quiet(text, "time_unit=h");
    assert_quiet("u,v,t (minutes),travel_min\na,b,1,5\n", "");
    assert!(note("u,v,t,arrival (min)\na,b,1,5\n", "time_unit=s").contains("in one unit"));
    assert!(note("u,v,t\na,b,1\n", "time_unit=min travel=5").contains("travel=5 is in seconds"));
    assert_quiet("u,v,t\na,b,1\n", "time_unit=min travel=5min");
    assert!(note("u,v,travel_time\na,b,1\n", "").contains("not as how long it takes"));
    assert_quiet("u,v,travel_time\na,b,1\n", "columns=t=travel_time");
}

#[test]
fn an_end_is_the_counterpart_of_the_start() {
    for headings in ["start,stop", "start,finish", "onset,offset", "start_time,finish_time"] {
        let text = format!("u,v,{headings}\na,b,1,6\n");
        assert!(note(&text, "").contains("duration=travel"), "{headings}");
        assert_eq!(normal(&text, "duration=travel"), "u,v,t,travel\na,b,1,5\n");
    }
    let timetable = "u,v,date,departure,arrival\na,b,2020-01-30,9:00,9:05\n";
    assert_eq!(normal(timetable, ""), "u,v,t,travel\na,b,2020-01-30T09:00:00Z,300\n");
    assert!(refusal(timetable.replace("9:00", "23:00"), "").contains("end before it starts"));
}

#[test]
fn the_parts_of_a_time_may_be_abbreviated() {
    for (headings, cells, time) in [
        ("yr,mon,day", "2020,1,30", "00:00:00"),
        ("date,hr,min,sec", "2020-01-30,14,5,9", "14:05:09"),
        ("date,time,am_pm", "2020-01-30,2:00,PM", "14:00:00"),
        ("date,time,am_pm", "2020-01-30,12:10,a.m.", "00:10:00"),
        ("date,time,AM/PM", "2020-01-30,14:00,PM", "14:00:00"),
        ("date,hour,meridiem", "2020-01-30,2,pm", "14:00:00"),
    ] {
        let expected = format!("u,v,t\na,b,2020-01-30T{time}Z\n");
        let text = format!("u,v,{headings}\na,b,{cells}\n");
        assert_eq!(normal(&text, ""), expected, "{text}");
        assert_quiet(&text, "");
        assert_eq!(normal(format!("a,b,{cells}\n"), &format!("columns=u,v,{headings}")), expected);
    }
}

#[test]
fn an_unread_column_about_time_gets_a_note_that_can_be_settled() {
    let others = "millisecond tz quarter min hours utc_offset travel_fortnights travel_day end_ts";
    for heading in others.split(' ') {
        let text = format!("u,v,year,month,day,{heading}\na,b,2020,1,30,1\n");
        let remedy = format!("columns=_={heading}");
        assert!(note(&text, "").contains(&remedy), "{heading}");
        assert_quiet(&text, &remedy);
        assert_eq!(normal(&text, &remedy), "u,v,t\na,b,2020-01-30T00:00:00Z\n");
    }
    assert_quiet("u,v,date,tz\na,b,2020-01-30,CET\n", "offset=+01:00");
    assert_eq!(normal("u,v,day,hr\na,b,2,7\n", "columns=_=hr"), "u,v,t\na,b,2\n");
    assert_eq!(normal("u,v,day,hr\na,b,2,72\n", ""), "u,v,t\na,b,2\n");
    assert!(note("u,v,day,hr\na,b,2,72\n", "").contains("columns=_=hr"));
    assert!(note("u,v,t,half\na,b,2020-01-30 2:00,PM\n", "").contains("`half`"));

    let foreign = "u,v,date,Uhrzeit\na,b,2020-01-30,14:00\n";
    assert!(note(foreign, "").contains("columns=t=Uhrzeit"));
    assert_eq!(normal(foreign, "columns=t=Uhrzeit"), "u,v,t\na,b,2020-01-30T14:00:00Z\n");

    let headless = "a,b,2020-01-30,14:00\n";
    assert!(note(headless, "columns=u,v,t").contains("columns=u,v,date,time"));
    assert_quiet(headless, "columns=u,v,t,_");
    assert_quiet("u,v,t,rssi,h_index\na,b,1,-80,3\n", "");
}
