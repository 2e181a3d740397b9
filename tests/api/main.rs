//! Requests and responses, as a program without the `cli` feature has them.

mod costs;
mod requests;
mod responses;

use serde_json::Value;
use spanwright::Network;
use spanwright::api::{self, Data, Request, Response};

const ROADS: &str = "u,v,length\na,b,1\nb,c,6\nc,d,2\nd,a,8\nb,e,1\nb,f,1\n";

fn roads() -> Network {
    let edges = [("a", "b", 1.0), ("b", "c", 6.0), ("c", "d", 2.0), ("d", "a", 8.0)];
    Network::from_edges(edges.into_iter().chain([("b", "e", 1.0), ("b", "f", 1.0)])).unwrap()
}

fn solve(keywords: &Value, data: Data) -> spanwright::Result<Response> {
    let mut request = Request::from_json(&keywords.to_string(), data)?;
    request.settings.threads = Some(1);
    api::solve(request)
}

fn json_of(response: &Response) -> Value {
    serde_json::from_str(&response.to_json()).unwrap()
}
