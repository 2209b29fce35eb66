//! `preform serve`. A request passes `guard`, is read by `query` and `upload`, waits in one of the `lanes`,
//! and `work` answers it with the command's own jobs. Nothing here opens a file.

mod answer;
mod cache;
mod connections;
mod guard;
mod lanes;
mod log;
mod openapi;
mod options;
mod query;
mod refusal;
mod routes;
mod upload;
mod work;

pub use connections::run;
pub use options::ServeArgs;
