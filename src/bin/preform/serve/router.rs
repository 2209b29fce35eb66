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
use preform_nest::job::{Cache, Configuration, Overrides};
use preform_nest::price::Rates;
use preform_nest::{Effort, KeepOut, Observer};
use tokio::sync::Semaphore;

use super::answer::Answer;
use super::guard::Guard;
use super::jobs::JobRequest;
use super::lanes::{Lane, Lanes};
use super::log::Log;
use super::openapi;
use super::options::{Limits, ServeArgs};
use super::query::Query;
use super::refusal::{Code, Refusal};
use super::route::Route;
use super::upload::Upload;
use crate::failure::Failure;

/// All requests together may hold this many of the largest bodies.
const MOST_BODIES: usize = 8;

/// A low limit on one body must not keep many small ones from waiting in the queues.
const LEAST_BODY_MEMORY: usize = 128_000_000;

/// The library starts no more threads than this for a job.
const MOST_CORES: usize = 256;

const SCRIPT: &str = "text/javascript; charset=utf-8";
/// Each one's path, media type and content.
const FILES: [(&str, &str, &[u8]); 12] = [
    ("/", "text/html; charset=utf-8", include_bytes!("page/index.html")),
    ("/page/style.css", "text/css; charset=utf-8", include_bytes!("page/style.css")),
    ("/page/icon.svg", "image/svg+xml", include_bytes!("page/icon.svg")),
    ("/page/advice.js", SCRIPT, include_bytes!("page/advice.js")),
    ("/page/api.js", SCRIPT, include_bytes!("page/api.js")),
    ("/page/app.js", SCRIPT, include_bytes!("page/app.js")),
    ("/page/card.js", SCRIPT, include_bytes!("page/card.js")),
    ("/page/dom.js", SCRIPT, include_bytes!("page/dom.js")),
    ("/page/result.js", SCRIPT, include_bytes!("page/result.js")),
    ("/page/viewer.js", SCRIPT, include_bytes!("page/viewer.js")),
    ("/page/bracket.dxf", "image/vnd.dxf", include_bytes!("../../../../fixtures/bracket.dxf")),
    ("/healthz", "text/plain", b"ok"),
];

/// The page may load nothing but its own files, so that no text in a drawing can ever run as a script.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub struct Server {
    /// What a request leaves open.
    defaults: Overrides,
    /// Read once, and never shown.
    rates: Option<Rates>,
    /// Read once too. A request can add areas, but take none away.
    keep_out: KeepOut,
    shows_cost: bool,
    limits: Limits,
    description: String,
    guard: Guard,
    lanes: Lanes,
    /// A permit for each byte that bodies may yet take.
    body_memory: Arc<Semaphore>,
    cache: Cache,
    log: Log,
}

impl Server {
    pub fn new(args: &ServeArgs, flags: Overrides, log: Log) -> Result<Self, Failure> {
        let limits = args.limits;
        if flags.sets("out") {
            return Err(Failure::of_settings(&["out"], "the server writes no files", "Leave --out out."));
        }
        let given = Configuration::new(flags, args.config.clone()).overrides_for(None)?;
        let defaults = fallbacks(&given, &limits)?.over(&given);
        let settings = defaults.settings();
        settings.validate()?;
        if limits.require_within(&settings).is_err() {
            let cause = "the default effort or time limit is above --max-effort or --max-time";
            return Err(Failure::of_settings(&["effort", "time-limit"], cause, "Change one."));
        }
        let cores = settings.search.threads.map_or(1, usize::from).min(MOST_CORES);
        Ok(Self {
            description: openapi::describe(&settings, &limits).to_string(),
            guard: Guard {
                is_loopback: args.listen.ip().to_canonical().is_loopback(),
                allowed_hosts: args.allow_host.clone(),
                allowed_origins: args.allow_origin.clone(),
            },
            lanes: Lanes::new(cores, limits.queue.into(), Duration::from_secs_f64(limits.max_time)),
            body_memory: Arc::new(Semaphore::new(LEAST_BODY_MEMORY.max(MOST_BODIES * limits.body_bytes()))),
            cache: Cache::default(),
            rates: settings.read_rates()?,
            keep_out: settings.read_keep_out()?,
            shows_cost: args.show_cost,
            defaults,
            limits,
            log,
        })
    }

    /// `None` also if the rates name no currency, since they can then give only the machine's time.
    pub fn rates_for_prices(&self) -> Option<&Rates> {
        self.rates.as_ref().filter(|rates| rates.currency().is_some())
    }
}

/// The server's own defaults, where they differ from the program's and none is `given`.
fn fallbacks(given: &Overrides, limits: &Limits) -> Result<Overrides, Failure> {
    let mut fallbacks = Overrides::default();
    // With a number of threads, each job has a pool of its own, and so never queues behind another's tasks.
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    if !given.sets("threads") {
        fallbacks.add("threads", cores.to_string())?;
    }
    if !given.sets("effort") && !limits.efforts().contains(&Effort::default()) {
        fallbacks.add("effort", limits.max_effort.name())?;
    }
    Ok(fallbacks)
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
        router = router.route(&route.path(), post(move |State(server), request| receive(server, route, request)));
    }
    router = router
        .fallback(async || {
            Refusal::new(
                StatusCode::NOT_FOUND,
                Failure::new("not_found", "there is no such path", "/openapi.json lists them."),
            )
        })
        .method_not_allowed_fallback(async || {
            let remedy = "POST a file to the paths under /v1, and GET the others.";
            Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                Failure::new("wrong_method", "this path takes another method", remedy),
            )
        });
    if let Some(sharing) = server.guard.sharing_with_other_sites() {
        router = router.layer(sharing);
    }
    router
        // `Upload` has a limit of its own.
        .layer(DefaultBodyLimit::disable())
        .layer(from_fn_with_state(Arc::clone(&server), guard_and_log))
        .with_state(server)
}

/// Every request passes the guard, gets the same headers, and is logged.
async fn guard_and_log(State(server): State<Arc<Server>>, request: Request, next: Next) -> Response {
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
    entry.code = response.extensions().get().map(|Code(code)| code.clone());
    response
}

async fn receive(server: Arc<Server>, route: Route, request: Request) -> Result<Answer, Refusal> {
    let mut query = Query::parse(route, request.uri().query().unwrap_or_default(), &server.defaults, &server.limits)?;
    if route == Route::Quote && server.rates_for_prices().is_none() {
        let cause = "this server has no rates for prices";
        let failure = Failure::new("no_rates", cause, "Have it started with the shop's rates.");
        let message = format!("{cause}. Start it with --rates FILE, and name a currency in that file.");
        return Err(failure.with_message(message).into());
    }
    query.settings.rates.clone_from(&server.rates);
    if route != Route::Verify {
        query.settings.search.keep_out = server.keep_out.clone();
    }
    let upload = Upload::read(route, request, &server.limits, &server.body_memory)
        .await
        .map_err(|refusal| refusal.about(query.input()))?;
    query.name = query.name.or(upload.name().map(String::from));
    let input = query.input().to_owned();
    let request =
        JobRequest { query, upload, shows_cost: server.shows_cost, most_unpacked_bytes: server.limits.body_bytes() };
    answer(server, request).await.map_err(|refusal| refusal.about(&input))
}

async fn answer(server: Arc<Server>, mut request: JobRequest) -> Result<Answer, Refusal> {
    let lanes = &server.lanes;
    if !request.upload.keep_out.is_empty() {
        request = lanes.nest.quick.run(|_| request.with_its_keep_out()).await?;
    }
    let request = Arc::new(request);
    let effort = request.query.settings.search.effort;
    let runner = Runner { server: &server, request: &request };
    match request.query.route {
        Route::Inspect => runner.run(&lanes.nest.quick, |request, _, observer| request.inspect(observer)).await,
        Route::Verify => runner.run(&lanes.nest.quick, |request, _, observer| request.verify(observer)).await,
        Route::Export => runner.run(&lanes.nest.quick, |request, _, observer| request.export(observer)).await,
        Route::Fill => {
            let lanes = if request.upload.orders.is_empty() { &lanes.nest } else { &lanes.plan };
            runner.run(lanes.of(effort), |request, _, observer| request.fill(observer)).await
        }
        Route::Plan => runner.run(lanes.plan.of(effort), |request, _, observer| request.plan(observer)).await,
        Route::Nest => match runner.run(&lanes.cached, JobRequest::nest_from_cache).await? {
            Some(answer) => Ok(answer),
            None => runner.run(lanes.nest.of(effort), JobRequest::nest).await,
        },
        Route::Quote => {
            if request.upload.orders.is_empty() {
                if let Some(answer) = runner.run(&lanes.cached, JobRequest::quote_from_cache).await? {
                    return Ok(answer);
                }
                if let Some(answer) = runner.run(lanes.nest.of(effort), JobRequest::quote_part).await? {
                    return Ok(answer);
                }
            }
            runner.run(lanes.plan.of(effort), |request, _, observer| request.quote_sets(observer)).await
        }
    }
}

/// Runs the steps of one request, each on a thread of its lane.
struct Runner<'a> {
    server: &'a Arc<Server>,
    request: &'a Arc<JobRequest>,
}

type Step<T> = fn(&JobRequest, &Cache, &dyn Observer) -> Result<T, Refusal>;

impl Runner<'_> {
    async fn run<T: Send + 'static>(&self, lane: &Lane, step: Step<T>) -> Result<T, Refusal> {
        let server = Arc::clone(self.server);
        let request = Arc::clone(self.request);
        lane.run(move |observer| step(&request, &server.cache, observer)).await
    }
}
