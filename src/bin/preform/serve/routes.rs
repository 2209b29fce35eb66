//! From a path to its answer.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use preform_nest::Effort;
use tokio::sync::Semaphore;

use super::answer::Answer;
use super::cache::{self, Cache};
use super::guard::Guard;
use super::lanes::Lanes;
use super::log::Log;
use super::options::{Limits, ServeArgs};
use super::query::{self, Query, Route};
use super::refusal::{Code, Refusal};
use super::upload::{MOST_BODIES, Upload};
use super::{openapi, work};
use crate::failure::Failure;
use crate::settings::flags::Flags;
use crate::settings::{Settings, Sources};

const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &[u8]); 11] = [
    ("/", "text/html; charset=utf-8", include_bytes!("page/index.html")),
    ("/page/style.css", "text/css; charset=utf-8", include_bytes!("page/style.css")),
    ("/page/icon.svg", "image/svg+xml", include_bytes!("page/icon.svg")),
    ("/page/api.js", SCRIPT, include_bytes!("page/api.js")),
    ("/page/app.js", SCRIPT, include_bytes!("page/app.js")),
    ("/page/card.js", SCRIPT, include_bytes!("page/card.js")),
    ("/page/dom.js", SCRIPT, include_bytes!("page/dom.js")),
    ("/page/result.js", SCRIPT, include_bytes!("page/result.js")),
    ("/page/viewer.js", SCRIPT, include_bytes!("page/viewer.js")),
    ("/page/bracket.dxf", "image/vnd.dxf", include_bytes!("../../../../fixtures/bracket.dxf")),
    ("/healthz", "text/plain", b"ok"),
];

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub struct Server {
    defaults: Flags,
    limits: Limits,
    description: String,
    guard: Guard,
    lanes: Lanes,
    body_memory: Arc<Semaphore>,
    cache: Cache,
    log: Log,
}

impl Server {
    pub fn new(args: &ServeArgs, log: Log) -> Result<Self, Failure> {
        if args.defaults.output.out.is_some() {
            return Err(Failure::Settings("the server writes no files. Leave --out out.".into()));
        }
        let (limits, sources) = (args.limits, Sources { flags: args.defaults.clone(), config: args.config.clone() });
        let mut defaults = sources.layered(None)?.0;
        // With a number of threads, each job has a pool of its own, and so never queues behind another's tasks.
        let cores =
            *defaults.search.threads.get_or_insert(std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));
        if !limits.efforts().contains(&Effort::default()) {
            defaults.search.effort.get_or_insert(limits.max_effort);
        }
        let settings = Settings::new(defaults.clone(), None)?;
        query::require_within(&settings, &limits).map_err(|_| {
            Failure::Settings(
                "the default effort or time limit is above --max-effort or --max-time. Change one.".into(),
            )
        })?;
        Ok(Self {
            description: openapi::describe(&settings, &limits).to_string(),
            guard: Guard {
                is_loopback: args.listen.ip().to_canonical().is_loopback(),
                allowed_hosts: args.allow_host.clone(),
            },
            lanes: Lanes::new(cores.get().min(256), limits.queue.into(), Duration::from_secs_f64(limits.max_time)),
            body_memory: Arc::new(Semaphore::new(MOST_BODIES * limits.body_bytes().max(16_000_000))),
            cache: Cache::default(),
            defaults,
            limits,
            log,
        })
    }
}

pub fn router(server: Arc<Server>) -> Router {
    let describe = async |State(server): State<Arc<Server>>| {
        ([(header::CONTENT_TYPE, "application/json")], server.description.clone())
    };
    let mut router = Router::new().route("/openapi.json", get(describe));
    for (path, media_type, content) in FILES {
        router = router.route(path, get(([(header::CONTENT_TYPE, media_type)], content)));
    }
    for route in Route::ALL {
        router = router.route(route.path(), post(move |State(server), request| receive(server, route, request)));
    }
    router
        .fallback(async || {
            Refusal::new(StatusCode::NOT_FOUND, "not_found", "there is no such path. /openapi.json lists them.")
        })
        .method_not_allowed_fallback(async || {
            Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "wrong_method",
                "POST a file to the paths under /v1, and GET the others.",
            )
        })
        // `Upload` has its own.
        .layer(DefaultBodyLimit::disable())
        .layer(from_fn_with_state(Arc::clone(&server), around))
        .with_state(server)
}

async fn around(State(server): State<Arc<Server>>, request: Request, next: Next) -> Response {
    let mut entry = server.log.entry(&request);
    let mut response = match server.guard.admit(&request) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    entry.status = response.status().as_u16();
    entry.code = response.extensions().get().map(|&Code(code)| code);
    response
}

async fn receive(server: Arc<Server>, route: Route, request: Request) -> Result<Answer, Refusal> {
    let mut query = Query::parse(route, request.uri().query().unwrap_or_default(), &server.defaults, &server.limits)?;
    let upload = Upload::read(request, &server.limits, &server.body_memory)
        .await
        .map_err(|refusal| refusal.about(query.input()))?;
    let main = upload.files.iter().find(|file| file.is_order).or(upload.files.first());
    query.name = query.name.or(main.and_then(|file| file.name.clone()));
    let input = query.input().to_owned();
    answer(server, Arc::new((query, upload))).await.map_err(|refusal| refusal.about(&input))
}

async fn answer(server: Arc<Server>, job: Arc<(Query, Upload)>) -> Result<Answer, Refusal> {
    let (lanes, shared) = (&server.lanes, Arc::clone(&server));
    let searching = lanes.of(job.0.settings.search.effort);
    match job.0.route {
        Route::Inspect => lanes.quick.run(move |_| work::inspect(&job.0, &job.1)).await,
        Route::Verify => lanes.quick.run(move |_| work::verify(&job.0, &job.1)).await,
        Route::Plan => searching.run(move |observer| work::plan(&job.0, &job.1, observer)).await,
        Route::Nest => {
            let (looking, asked) = (Arc::clone(&server), Arc::clone(&job));
            let look_up = lanes.cached.run(move |_| {
                let key = cache::key(&asked.1.only()?.bytes, &asked.0.settings);
                Ok((key, looking.cache.get(&key).map(|nested| work::from_cache(&asked.0, &nested))))
            });
            match look_up.await? {
                (_, Some(answer)) => answer,
                (key, None) => {
                    searching.run(move |observer| work::nest(&job.0, &job.1, &shared.cache, key, observer)).await
                }
            }
        }
    }
}
