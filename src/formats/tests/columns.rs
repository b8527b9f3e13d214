//! Headers, times and names as the field publishes them.

use tempolab_testing::try_read;

use super::{assert_quiet, is_directed, normal, note, proposal, refusal, times};

const PLAIN: &str = "u,v,t\n1,2,10\n";

#[test]
fn common_headers_are_known() {
    for text in [
        ",u,i,ts,label,idx\n0,1,2,10,0,1\n",
        "timestamp,caller,callee\n10,1,2\n",
        "dst_id,src_id,time_stamp\n2,1,10\n",
        "from_address,to_address,value,block_timestamp\n1,2,7,10\n",
        "# timestamp, user_a, user_b, rssi\n10,1,2,-80\n",
        "onset,tail,head\n10,1,2\n",
        "from_stop_I;to_stop_I;dep_time_ut\n1;2;10\n",
        "source,dest_id,t\n1,2,10\n",
        "person1 person2 week\n1 2 10\n",
        "Actor,Recipient,start_minute\n1,2,10\n",
        "inputs_address,outputs_address,block_timestamp\n1,2,10\n",
    ] {
        assert_eq!(normal(text, "directed=false"), PLAIN, "{text}");
        assert_quiet(text, "directed=false");
    }
    assert_eq!(normal("From May to June by week\nu,v,t\n1,2,10\n", ""), PLAIN);
    assert_eq!(normal("u,v,p,year\na,b,0.5,2020\n", ""), "u,v,p\na,b,0.5\n");
}

#[test]
fn columns_can_be_chosen_by_their_headings() {
    let text = "when,giver,time,taker,weight\n10,1,7,2,-1\n";
    assert_eq!(normal(text, "columns=u=giver,v=Taker,t=when,weight=_ directed=true"), PLAIN);
    assert_quiet(text, "columns=u=2,v=taker,t=when,weight=_ directed=true");
    assert_eq!(
        normal("when,taker,giver\n10,2,1\n", "columns=giver,taker,when directed=true"),
        PLAIN
    );
    assert_eq!(normal("u,v,t,when\n1,2,3,10\n", "columns=t=when"), PLAIN);
    assert!(refusal(text, "columns=t=then").contains("no column is called `then`"));
    let shifted = refusal("id,src,dst,time\n7,1,2,10\n", "columns=src,dst,time");
    assert!(shifted.contains("column 1 as `src`, but the header calls it `id`"), "{shifted}");
}

#[test]
fn a_missing_role_is_named_with_the_columns() {
    let message = refusal("A title\nsource,target,when\na,b,1\n", "");
    let start = "file:2: no column is known as t; the columns are `source`, `target`, `when`.";
    assert!(message.starts_with(start) && message.ends_with("columns=t=HEADING"), "{message}");
    assert!(
        refusal("giver;taker;t\na;b;1\n", "").contains("known as u or v; the columns are `giver`")
    );
    assert!(refusal("u,v\na,b\n", "").contains("known as t"));
}

#[test]
fn a_time_may_be_spread_over_columns() {
    for (text, time) in [
        ("u,v,year,month,day\na,b,2020,1,30\n", "2020-01-30T00:00:00Z"),
        ("u,v,day,month,year,hour,minute\na,b,3,Feb,2020.0,9,5\n", "2020-02-03T09:05:00Z"),
        ("u,v,year,month,day,time\na,b,20,1,30,9:05\n", "2020-01-30T09:05:00Z"),
        ("u,v,year,month\na,b,2020,2\n", "2020-02-01T00:00:00Z"),
        ("u,v,date,hour\na,b,2020-01-30,14\n", "2020-01-30T14:00:00Z"),
        ("u,v,date,hour\na,b,20200130,14\n", "2020-01-30T14:00:00Z"),
        ("u,v,date,hour\na,b,2020-01-30 14:20,14\n", "2020-01-30T14:20:00Z"),
        ("u v date time\na b 2020-01-30 14:20\n", "2020-01-30T14:20:00Z"),
        ("u,v,day,hour\na,b,2,5\n", "53"),
        ("u,v,day,time\na,b,1,00:01:05\n", "86465"),
        ("u,v,t,year,month,day\na,b,1580342400,2020,1,30\n", "1580342400"),
    ] {
        assert_eq!(normal(text, ""), format!("u,v,t\na,b,{time}\n"), "{text}");
    }
    assert!(refusal("u,v,year,month,day\na,b,2020,2,30\n", "").contains("not a valid date"));
    let gap = refusal("u,v,year,month,day\na,b,2020,,30\n", "");
    assert_eq!(gap, "file:2: the row has no value for `month`");
    assert_eq!(normal("u,v,day,hour\n1,2,10,5\n", "columns=t=day"), PLAIN);
}

#[test]
fn odd_dates() {
    assert_eq!(normal("u,v,Date\na,b,20200131\n", ""), "u,v,t\na,b,2020-01-31T00:00:00Z\n");
    assert!(times(&["13-Mar-55"], "").unwrap_err().contains("write its year in full"));
    for (cell, params, time) in [
        ("20200131091500", "dates=year-first", "2020-01-31T09:15:00Z"),
        ("4/25/04 1:10 PM", "dates=month-first", "2004-04-25T13:10:00Z"),
        ("4/25/04 12:10:30am", "", "2004-04-25T00:10:30Z"),
        ("25.04.99", "dates=day-first", "1999-04-25T00:00:00Z"),
        ("25-04-03", "dates=year-first", "2025-04-03T00:00:00Z"),
        ("13-Mar-24", "", "2024-03-13T00:00:00Z"),
        ("1900-01-01 00:19:32+00:19:32", "", "1900-01-01T00:00:00Z"),
        ("13.03.2024 10:00:30 +01:00:30", "", "2024-03-13T09:00:00Z"),
        ("13.03.2024 10:00 GMT+1", "", "2024-03-13T09:00:00Z"),
    ] {
        assert_eq!(times(&[cell], params).unwrap(), [time], "{cell}");
    }
    assert!(times(&["25/04/04"], "").unwrap_err().contains("dates=year-first"));
    assert!(times(&["2024-03-13T10:00+01:99"], "").unwrap_err().contains("an offset that is not"));
    assert!(times(&["2024-03-13T10:00"], "offset=+01:99").unwrap_err().contains("is not like"));
}

#[test]
fn a_spreadsheets_counts_of_days_are_in_doubt() {
    for text in ["u,v,time\na,b,45364.375\n", "u,v,date\na,b,45364\n"] {
        assert_eq!(proposal(text, ""), "dates=spreadsheet", "{text}");
    }
    assert_eq!(times(&["45364,378472222"], "dates=spreadsheet").unwrap(), ["2024-03-13T09:05:00Z"]);
    assert_quiet("u,v,time\na,b,45364.375\n", "columns=t=time");
    assert_quiet("u,v,time\na,b,45364\n", "");
}

#[test]
fn a_constant_time_beside_an_unread_column_is_in_doubt() {
    let text = "u,v,t,Zeit\na,b,1,5\nb,c,1,6\n";
    assert_eq!(proposal(text, ""), "columns=t=Zeit");
    assert_quiet(text, "columns=t=t");
    assert_eq!(proposal("a b 1 5\nb c 1 6\n", "columns=u,v,t"), "columns=u,v,_,t");
    assert_quiet("a b 1 5\nb c 1 6\n", "columns=u,v,t,_");
    assert_quiet("u,v,t\na,b,1\nb,c,1\n", "");
}

#[test]
fn konect_describes_itself() {
    let rows = "% 2 3 3\n1 2  1\t100\n3 2 1 200\n";
    let file = |shape: &str| format!("% {shape} positive\n{rows}");
    assert_eq!(normal(file("sym"), ""), "u,v,t\n1,2,100\n2,3,200\n");
    assert_eq!(normal(file("asym"), ""), "u,v,t\n1,2,100\n3,2,200\n");
    assert_eq!(normal(file("bip"), ""), "u,v,t\nu:1,v:2,100\nv:2,u:3,200\n");
    for shape in ["sym", "asym", "bip"] {
        assert_quiet(&file(shape), "");
        assert_eq!(normal(file(shape), "columns=u,v,_,t"), normal(file(shape), ""));
    }
    assert!(!is_directed(file("asym"), "directed=false"));
    assert_eq!(proposal(file("sym").replace("% 2", "% 5"), ""), "size_line=ignored");
    let changes = "% asym dynamic\n1 2 +1 100\n1 2 -1 200\n";
    assert_eq!(normal(changes, &proposal(changes, "")), "u,v,t\n1,2,100\n");
    assert!(refusal("% sym unweighted\n1 2\n", "").contains("no time stamps"));
}

#[test]
fn matrix_market_describes_itself() {
    let matrix = "%%MatrixMarket matrix coordinate integer general\n% c\n4 4 2\n1 2 5\n2 4 7\n";
    assert_eq!(normal(matrix, "columns=u,v,t"), "u,v,t\n1,2,5\n2,4,7\n");
    assert!(is_directed(matrix, "columns=u,v,t"));
    assert!(normal(matrix.replace("4 4", "3 4"), "columns=u,v,t").contains("u:1,v:2"));
    assert!(
        refusal(matrix.replace("4 4 2", "4 4 3"), "columns=u,v,t")
            .contains("states 3 rows but has 2")
    );
    assert!(refusal(matrix, "").contains("columns=u,v,t"));
}

#[test]
fn users_and_items_that_share_a_name_are_in_doubt() {
    let jodie = "user_id,item_id,timestamp,state_label,comma_separated_list_of_features\n\
                 0,0,1,0,0.1,0.2\n1,1,2,0,0.3,0.4\n0,1,3,0,0.5,0.6\n";
    for params in ["", "columns=u,v,t"] {
        assert_eq!(proposal(jodie, params), "bipartite=true");
    }
    assert_eq!(try_read(jodie, "bipartite=true").unwrap().instance.names().count(), 4);
    let dyglib = ",u,i,ts,label,idx\n0,1,2,10,0,1\n1,2,3,11,0,2\n";
    assert_eq!(proposal(dyglib, ""), "bipartite=true");
    assert_quiet(dyglib, "bipartite=false");
    assert_quiet(&dyglib.replace("1,2,3,11", "1,4,3,11"), "");
    let ratings = "userId,movieId,timestamp\n1,2,10\n2,3,11\n";
    assert_eq!(proposal(ratings, "columns=u=userId,v=movieId"), "directed=true bipartite=true");
}

#[test]
fn rows_without_an_end_can_be_skipped() {
    let text = "u,v,t\n1,,1\n1,-1,2\n1,2,10\n";
    assert_eq!(proposal(text, ""), "skip_ends=-1");
    assert_eq!(normal(text, "skip_ends=-1"), PLAIN);
    assert_eq!(note(text, "skip_ends=-1"), "2 rows with a missing end skipped");
}

#[test]
fn each_marker_of_a_missing_end_is_in_doubt() {
    for (rows, markers) in [
        ("1,2,10\n1,nan,1\n", "nan"),
        ("1,2,10\nNone,2,1\n", "None"),
        ("1,2,10\nnone,2,1\n", "none,empty"),
        ("1,2,10\n1,\\N,1\n", "\\N"),
        ("1.0,2.0,10\n1.0,-1.0,1\n", "-1.0"),
        ("1,2,10\n1,-1,1\n1,NA,1\n1,NULL,1\n", "-1,NA,NULL"),
        ("s,2,10\ns,-1,1\n", "-1"),
        ("ana,bo,10\nana,NULL,1\n", "NULL"),
        ("ana,bo,10\nana,NA,1\n", "NA"),
    ] {
        let text = format!("u,v,t\n{rows}");
        let remedy = format!("skip_ends={markers}");
        assert_eq!(proposal(&text, ""), remedy);
        assert_eq!(normal(&text, &remedy).lines().count(), 2, "{rows}");
        assert_eq!(normal(&text, "skip_ends=none").lines().count(), rows.lines().count() + 1);
    }
    assert_eq!(proposal("u,v,t\n1,2,1\n1,-1,2\n", "bipartite=true"), "skip_ends=-1");
    assert_quiet("u,v,t\nZA,NA,1\n", "");
}

#[test]
fn names_and_quotes_that_mislead() {
    let spelt_twice = "u,v,t\ns,Jos\u{e9},1\nJose\u{301},y,2\n";
    assert_eq!(normal(spelt_twice, "source=Jose\u{301}"), "u,v,t\ns,José,1\nJosé,y,2\n");
    for (first, second) in [("2", "2.0"), ("Ana", "ANA."), ("ana", "Ana")] {
        let text = format!("u,v,t\ns,{first},1\n{second},y,2\n");
        assert_eq!(
            normal(&text, &proposal(&text, "")),
            format!("u,v,t\ns,{first},1\n{first},y,2\n")
        );
        assert_eq!(normal(&text, "similar_names=keep"), text);
    }
    let stray = "u,v,t,note\ns,a,1,\"oops\na,y,2,fine\ns,y,9,5\" disk\"\n";
    assert_eq!(normal(stray, &proposal(stray, "")), "u,v,t\ns,a,1\na,y,2\ns,y,9\n");
    assert_eq!(normal(stray, "quotes=multiline"), "u,v,t\ns,a,1\n");
    assert_eq!(proposal("u,v,t\n\"a,b,1\nb,c,2\n", ""), "quotes=text");
    assert_quiet("u,v,t,note\ns,a,1,\"two\nlines\"\n", "");
    assert_eq!(normal("u, v, t\na, \"b, c\", 1\n", ""), "u,v,t\na,\"b, c\",1\n");
}

#[test]
fn travel_times() {
    let clean = "u,v,t,travel\na,b,1,0\na,b,1,2.5\n";
    for (text, params) in [
        (clean, ""),
        ("u,v,t,lambda\na,b,1,2.5\nb,a,1,0\na,b,1,0\n", ""),
        ("u,v,departure,travel_time\na,b,1,2.5\na,b,1,0\n", ""),
        ("u,v,departure,duration\na,b,1,2.5\na,b,1,0\n", ""),
        ("u,v,t,transit\na,b,1,2.5\na,b,1,0\n", ""),
        ("u,v,t,arrival\na,b,1,3.5\na,b,1,1\n", ""),
        ("u,v,t,duration\na,b,1,2.5\na,b,1,0\n", "duration=travel"),
        ("tail,head,onset,terminus\na,b,1,3.5\na,b,1,1\n", "duration=travel directed=false"),
    ] {
        assert_eq!(normal(text, params), clean, "{text}");
    }
    assert_eq!(normal("u,v,t\na,b,1\n", "travel=0.5"), "u,v,t,travel\na,b,1,0.5\n");
    assert_eq!(normal(clean, "columns=travel=_"), "u,v,t\na,b,1\n");
    for (heading, cell) in [
        ("travel", "300"),
        ("travel (min)", "5"),
        ("travel", "0:05:00"),
        ("travel", "0 days 00:05:00"),
    ] {
        let text = format!("u,v,t,{heading}\na,b,2024-03-13,{cell}\n");
        assert_eq!(normal(text, ""), "u,v,t,travel\na,b,2024-03-13T00:00:00Z,300\n");
    }
    assert_eq!(proposal("u,v,t,arrival,duration\na,b,1,5,3\n", ""), "columns=_=duration");
    assert!(
        refusal("u,v,t,arrival\na,b,2,1\n", "").contains("file:2: `1` in column `arrival` makes")
    );
    assert!(refusal("u,v,t,travel\na,b,2,-1\n", "").contains("end before it starts"));
    assert!(refusal("u,v,t\na,b,9223372036854775807\n", "travel=1").contains("arrives later"));
}

#[test]
fn a_duration_is_read_only_when_its_meaning_is_given() {
    let text = "u,v,t,duration\na,b,10,5\nb,c,1,0\n";
    assert_eq!(proposal(text, ""), "duration=travel");
    assert_eq!(normal(text, "duration=ignored"), "u,v,t\nb,c,1\na,b,10\n");
    assert_eq!(
        normal(text, "duration=interval interval_step=2.5"),
        "u,v,t\nb,c,1\na,b,10\na,b,12.5\n"
    );
    assert!(
        refusal(text, "duration=interval interval_step=1e-8").contains("the limit is 50000000")
    );
    assert!(refusal(PLAIN, "duration=travel").contains("no column is called duration"));
}

#[test]
fn an_interval_has_the_step_of_its_whole_times() {
    for (rows, params, times) in [
        ("onset,terminus\na,b,4,6", "", "4 5"),
        ("onset,duration\na,b,4,2", "", "4 5"),
        (
            "start,end\na,b,4,6",
            "duration=interval time_unit=h",
            "1970-01-01T04:00:00Z 1970-01-01T05:00:00Z",
        ),
        (
            "onset,offset\na,b,2024-03-01,2024-03-03",
            "",
            "2024-03-01T00:00:00Z 2024-03-02T00:00:00Z",
        ),
        ("timeset\na,b,\"<[1.0, 3.0]; (5, 7); [9, 9]>\"", "", "1 2 3 6 9"),
        ("timeset\na,b,\"<[1, 3]>\"\na,b,<[5]>", "", "1 3 5"),
        ("timeset\na,b,\"<[1, 3]>\"\na,b,\"<[5, 7)>\"", "", "1 2 3 5 6"),
        ("timeset\na,b,\"<[1, 3]>\"", "duration=ignored", "1 3"),
        ("Time Interval\na,b,\"<[1, 3]>\"", "", "1 2 3"),
        ("timeset\na,b,\"<[-Infinity, 2]; [4, Infinity]>\"", "", "2 4"),
    ] {
        let expected: String = times.split(' ').map(|time| format!("a,b,{time}\n")).collect();
        assert_eq!(normal(format!("u,v,{rows}\n"), params), format!("u,v,t\n{expected}"), "{rows}");
    }
    assert_eq!(proposal("u,v,onset,terminus\na,b,1,2.5\n", ""), "interval_step=1.5");
    let sensors = "u,v,onset,terminus\na,b,2024-03-01 9:00:20,2024-03-01 9:01\nb,c,2024-03-01 9:00,2024-03-01 9:01\n";
    assert_eq!(proposal(sensors, ""), "interval_step=20s");
    assert_eq!(proposal("u,v,timeset\na,b,\"<[1, 3]>\"\n", ""), "duration=interval");
}
