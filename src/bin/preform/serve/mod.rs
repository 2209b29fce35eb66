//! `preform serve`. A request passes the `guard`, is read by `query` and `upload`, and waits in one of the `lanes`.
//! Then `jobs` runs the library's job on it, and `answer` or `refusal` words the reply. No request opens a file.

mod answer;
mod connections;
mod guard;
mod jobs;
mod lanes;
mod log;
mod openapi;
mod options;
mod plus_signs;
mod query;
mod refusal;
mod route;
mod router;
mod upload;

pub use connections::run;
pub use options::ServeArgs;
