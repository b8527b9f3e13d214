//! What a heading says of dates, units and the parts of a time.

use super::{assert_quiet, normal, proposal, refusal};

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
fn a_number_that_may_be_a_date_is_in_doubt() {
    for (heading, cell, number) in [
        ("date", "1/2", "0.5"),
        ("date", "30.01", "30.01"),
        ("date", "7", "7"),
        ("day", "30.10", "30.1"),
        ("t", "1/20", "0.05"),
    ] {
        let text = format!("u,v,{heading}\na,b,{cell}\n");
        assert_eq!(proposal(&text, ""), "dates=none", "{text}");
        for remedy in ["dates=none", &format!("columns=t={heading}")] {
            assert_eq!(normal(&text, remedy), format!("u,v,t\na,b,{number}\n"));
        }
    }
    for (cell, order, day) in [
        ("12/2019", "day", "2019-12-01"),
        ("31012020", "day", "2020-01-31"),
        ("01312020", "month", "2020-01-31"),
        ("20200131", "year", "2020-01-31"),
    ] {
        let text = format!("u,v,t\na,b,{cell}\n");
        let remedy = proposal(&text, "");
        assert_eq!(remedy, format!("dates={order}-first"));
        assert_eq!(normal(&text, &remedy), format!("u,v,t\na,b,{day}T00:00:00Z\n"));
    }
    assert_eq!(normal("u,v,t\na,b,20200131\n", "dates=none"), "u,v,t\na,b,20200131\n");
    assert_quiet("u,v,date\na,b,1580000000\n", "");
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
fn a_length_that_cannot_be_converted_is_in_doubt() {
    let text = "u,v,t,travel (min)\na,b,1,5\n";
    assert_eq!(proposal(text, ""), "time_unit=min");
    assert_eq!(normal(text, "time_unit=h"), "u,v,t,travel\na,b,1970-01-01T01:00:00Z,300\n");
    assert_eq!(proposal("u,v,t (s),travel (min)\na,b,1,5\n", ""), "time_unit=s");
    assert_quiet("u,v,t (minutes),travel_min\na,b,1,5\n", "");
    assert!(normal("u,v,t,arrival (min)\na,b,1,5\n", "time_unit=s").ends_with(",299\n"));
    assert_eq!(proposal("u,v,t\na,b,1\n", "time_unit=min travel=5"), "travel=5min");
    assert_eq!(proposal("u,v,travel_time\na,b,1\n", ""), "columns=t=travel_time");
}

#[test]
fn an_end_is_the_counterpart_of_the_start() {
    for headings in
        ["start,stop", "start,finish", "start_minute,end_minute", "start_time,finish_time"]
    {
        let text = format!("u,v,{headings}\na,b,1,6\n");
        assert_eq!(proposal(&text, ""), "duration=travel", "{headings}");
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
fn an_unread_column_about_time_is_in_doubt() {
    let others = "millisecond min hours dep_tz travel_fortnights travel_day end_ts delay latency";
    for heading in others.split(' ') {
        let text = format!("u,v,year,month,day,{heading}\na,b,2020,1,30,1\n");
        let remedy = format!("columns=_={heading}");
        assert_eq!(proposal(&text, ""), remedy);
        assert_eq!(normal(&text, &remedy), "u,v,t\na,b,2020-01-30T00:00:00Z\n");
    }
    for (text, remedy) in [
        ("u,v,day,hr\na,b,2,72\n", "columns=_=hr"),
        ("u,v,year,quarter\na,b,2020,2\n", "columns=_=quarter"),
        ("u,v,month,day\na,b,1,30\n", "columns=_=month"),
        ("u,v,date,time\na,b,2024-03-01,1700\n", "columns=_=date"),
        ("u,v,t,half\na,b,2020-01-30 2:00,PM\n", "columns=_=half"),
        ("u,v,t,delay,lag\na,b,1,0,\nb,c,2,3,\n", "columns=_=delay,_=lag"),
    ] {
        assert_eq!(proposal(text, ""), remedy);
    }
    assert_eq!(normal("u,v,day,hr\na,b,2,7\n", "columns=_=hr"), "u,v,t\na,b,2\n");

    let joined = "u,v,t\na,b,2020-01-30T14:00:00Z\n";
    for (headings, remedy) in [("date,Uhrzeit", "t=Uhrzeit"), ("Datum,time", "t=Datum+time")] {
        let text = format!("u,v,{headings}\na,b,2020-01-30,14:00\n");
        assert!(proposal(&text, "").starts_with("columns=_="), "{headings}");
        assert_eq!(normal(text, &format!("columns={remedy}")), joined);
    }
    assert_eq!(proposal("a,b,2020-01-30,14:00\n", "columns=u,v,t"), "columns=u,v,t,_");
}

#[test]
fn a_column_that_cannot_change_an_answer_is_passed_over() {
    for text in [
        "u,v,t,rssi,h_index\na,b,1,-80,3\n",
        "u,v,t,delay,duration\na,b,1,,0\nb,c,2,0,\n",
        "u,v,timestamp,year,month,weekday,hour\na,b,2020-01-30 14:00,2020,1,Thu,14\n",
        "t,i,j,DateTime\n1560396500,a,b,13/06/2019 05:28\n",
        "u,v,departure,arrival,duration\na,b,1,5,4\n",
        "id1,id2,class1,class2,t\n1,2,A,B,1\n2,3,B,B,2\n",
    ] {
        assert_quiet(text, "");
    }
}

#[test]
fn a_row_has_the_zone_of_its_column() {
    let text = "u,v,time,tz\ns,a,2024-03-01 10:00,+09:00\na,y,2024-07-01 09:00,America/New_York\n";
    assert_eq!(normal(text, ""), "u,v,t\ns,a,2024-03-01T01:00:00Z\na,y,2024-07-01T13:00:00Z\n");
    assert!(normal(text, "offset=Europe/Paris").ends_with("a,y,2024-07-01T07:00:00Z\n"));
    for zone in ["-300", "Mars"] {
        assert_eq!(proposal(text.replace("+09:00", zone), ""), "offset=+00:00");
    }
    assert!(refusal(text.replace("07-01 09", "11-03 01"), "").contains("as the clocks change"));
}

#[test]
fn a_time_of_day_needs_no_date() {
    let clean = "u,v,t,travel\na,b,1970-01-01T08:05:00Z,61200\n";
    for text in [
        "u,v,departure,arrival\na,b,8:05,25:05\n",
        "u,v,time,travel (h)\na,b,8:05 AM,17\n",
        "u,v,hour,minute,travel\na,b,8,5,17:00:00\n",
    ] {
        assert_eq!(normal(text, ""), clean, "{text}");
    }
    assert!(
        refusal("u,v,t\na,b,8:05\nb,c,2024-03-01\n", "").contains("mixes dates with times of day")
    );
}
