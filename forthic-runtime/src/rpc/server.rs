//! The protocol's HTTP: who may call, how much they may send, and stopping.

use std::convert::Infallible;
use std::future::poll_fn;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::time::{Duration, Instant};

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use subtle::ConstantTimeEq;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{sleep, timeout};

use super::TOKEN_VARIABLE;
use super::service::{Code, Service};
use crate::{Error, ErrorKind, Result, Value};

/// How long a client may take over a head, over a body, and to read an answer.
const PATIENCE: Duration = Duration::from_secs(10);

/// After this, a connection's next answer closes it, so that those who wait get a turn.
const TURN: Duration = Duration::from_secs(30);

pub struct Limits {
    pub body_bytes: usize,
    pub connections: u16,
    /// How many calls run at one time.
    pub calls: u16,
}

pub struct Server {
    pub service: Service,
    pub token: Option<String>,
    pub limits: Limits,
}

type Answer = Response<Full<Bytes>>;

fn answer(status: StatusCode, body: String) -> Answer {
    let mut answer = Response::new(Full::from(body));
    *answer.status_mut() = status;
    answer.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
    match status {
        StatusCode::METHOD_NOT_ALLOWED => {
            answer.headers_mut().insert(header::ALLOW, HeaderValue::from_static("POST"))
        }
        StatusCode::UNAUTHORIZED => answer
            .headers_mut()
            .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer")),
        _ => None,
    };
    answer
}

fn is_loopback(host: &str) -> bool {
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| !port.contains(']'))
        .map_or(host, |(name, _)| name);
    name.eq_ignore_ascii_case("localhost")
        || name
            .trim_matches(['[', ']'])
            .parse::<IpAddr>()
            .is_ok_and(|address| address.is_loopback())
}

/// The output of `work`, unless `end` comes first.
async fn until<T>(end: impl Future, work: impl Future<Output = T>) -> Option<T> {
    let (mut end, mut work) = (pin!(end), pin!(work));
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending => end.as_mut().poll(context).map(|_| None),
    })
    .await
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move { until(interrupt.recv(), terminate.recv()).await })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future> {
    Ok(tokio::signal::ctrl_c())
}

impl Server {
    /// Answers until a signal comes, and then finishes the calls that have begun.
    pub fn run(self, address: SocketAddr, announce: impl FnOnce(SocketAddr)) -> Result<()> {
        if self.token.is_none() && !address.ip().is_loopback() {
            let message = format!(
                "other machines can reach {}, so it needs a token: set {TOKEN_VARIABLE}",
                address.ip()
            );
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime = builder
            .enable_all()
            .max_blocking_threads(self.limits.calls.into())
            .build()
            .map_err(Error::no_thread)?;
        let outcome = runtime.block_on(Arc::new(self).listen(address, announce));
        runtime.shutdown_background();
        outcome.map_err(|cause| {
            Error::new(ErrorKind::Io, format!("cannot listen on {address}: {cause}"))
        })
    }

    async fn listen(
        self: Arc<Self>,
        address: SocketAddr,
        announce: impl FnOnce(SocketAddr),
    ) -> io::Result<()> {
        let (listener, signal) = (TcpListener::bind(address).await?, stop_signal()?);
        announce(listener.local_addr()?);
        let places = Arc::new(Semaphore::new(self.limits.connections.into()));
        let (stop, stopping) = watch::channel(());
        let accept = async {
            while let Ok(place) = Arc::clone(&places).acquire_owned().await {
                match listener.accept().await {
                    Ok((stream, _)) => drop(tokio::spawn(Arc::clone(&self).converse(
                        stream,
                        place,
                        stopping.clone(),
                    ))),
                    // Out of file descriptors, or the client has gone.
                    Err(_) => sleep(Duration::from_millis(50)).await,
                }
            }
        };
        until(signal, accept).await;
        drop((listener, stop));
        let _ =
            timeout(self.longest_exchange(), places.acquire_many(self.limits.connections.into()))
                .await;
        Ok(())
    }

    /// From the start of a request to the end of its answer, if every other call comes first.
    fn longest_exchange(&self) -> Duration {
        let rounds = self.limits.connections.div_ceil(self.limits.calls);
        self.service.time_budget.saturating_mul(rounds.into()).saturating_add(3 * PATIENCE)
    }

    async fn converse(
        self: Arc<Self>,
        stream: TcpStream,
        place: OwnedSemaphorePermit,
        mut stopping: watch::Receiver<()>,
    ) {
        let (place, start) = (Arc::new(place), Instant::now());
        let _ = stream.set_nodelay(true);
        let respond = service_fn(|request| async {
            let mut answer = self.respond(request, Arc::clone(&place)).await.unwrap_or_else(
                |(status, message)| {
                    answer(status, Code::InvalidRequest.because(message).answering(&Value::Null))
                },
            );
            if start.elapsed() > TURN {
                answer.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
            }
            Ok::<_, Infallible>(answer)
        });
        let mut builder = http1::Builder::new();
        builder
            .timer(TokioTimer::new())
            .header_read_timeout(PATIENCE)
            .max_buf_size(64 << 10)
            .half_close(true);
        let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), respond));
        let talk = async {
            if until(stopping.changed(), connection.as_mut()).await.is_none() {
                connection.as_mut().graceful_shutdown();
                let _ = connection.await;
            }
        };
        let _ = timeout(TURN.saturating_add(self.longest_exchange()), talk).await;
    }

    async fn respond(
        self: &Arc<Self>,
        request: Request<Incoming>,
        place: Arc<OwnedSemaphorePermit>,
    ) -> Result<Answer, (StatusCode, String)> {
        self.admit(&request).map_err(|(status, message)| (status, message.to_owned()))?;
        let most = self.limits.body_bytes;
        let body = match timeout(PATIENCE, Limited::new(request.into_body(), most).collect()).await
        {
            Ok(Ok(body)) => body.to_bytes(),
            Ok(Err(cause)) if cause.is::<LengthLimitError>() => {
                return Err((
                    StatusCode::PAYLOAD_TOO_LARGE,
                    format!("the body has more than {most} bytes"),
                ));
            }
            Ok(Err(cause)) => return Err((StatusCode::BAD_REQUEST, cause.to_string())),
            Err(_) => {
                return Err((StatusCode::REQUEST_TIMEOUT, "the body comes too slowly".to_owned()));
            }
        };
        // The call keeps the place, or clients that hang up could pile up any number of calls.
        let server = Arc::clone(self);
        let call = tokio::task::spawn_blocking(move || (server.service.answer(&body), place).0);
        let broken = |_| Code::Internal.because("the call has broken down").answering(&Value::Null);
        Ok(answer(StatusCode::OK, call.await.unwrap_or_else(broken)))
    }

    fn admit(&self, request: &Request<Incoming>) -> Result<(), (StatusCode, &'static str)> {
        let header =
            |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let given = header(header::AUTHORIZATION)
            .and_then(|value| value.strip_prefix("Bearer "))
            .unwrap_or_default();
        let media_type = header(header::CONTENT_TYPE)
            .and_then(|value| value.split(';').next())
            .unwrap_or_default();
        if !matches!(request.uri().path(), "/rpc" | "/") {
            Err((StatusCode::NOT_FOUND, "the path is /rpc"))
        } else if request.method() != Method::POST {
            Err((StatusCode::METHOD_NOT_ALLOWED, "the method is POST"))
        } else if header(header::ORIGIN).is_some() {
            // This serves no pages, so any page is another site's.
            Err((StatusCode::FORBIDDEN, "a web page may not call this server"))
        } else if self.token.is_none() && !header(header::HOST).is_none_or(is_loopback) {
            // A site can make its own name lead to the loopback address.
            Err((
                StatusCode::FORBIDDEN,
                "without a token, the host must be localhost or a loopback address",
            ))
        } else if self
            .token
            .as_ref()
            .is_some_and(|token| token.as_bytes().ct_ne(given.as_bytes()).into())
        {
            Err((StatusCode::UNAUTHORIZED, "Unauthorized"))
        } else if !media_type.trim().eq_ignore_ascii_case("application/json") {
            Err((StatusCode::UNSUPPORTED_MEDIA_TYPE, "the content type is application/json"))
        } else {
            Ok(())
        }
    }
}
