//! Lets a program wait for futures.
//!
//! The words and the interpreter are ordinary functions, so an async call runs them on a thread of
//! its own. That thread hands each future of a host word to the caller's future, and sleeps. The
//! caller's executor polls them, so they find whatever context they need.

use std::future::poll_fn;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::Pin;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::thread;

use super::{Canceller, Vm};
use crate::base::parallel::lock;
use crate::base::watch;
use crate::{Error, ErrorKind, Result};

type Task = Pin<Box<dyn Future<Output = ()> + Send>>;

#[derive(Clone, Default)]
pub(super) struct Bridge(Arc<Mutex<Inbox>>);

#[derive(Default)]
struct Inbox {
    tasks: Vec<Task>,
    waker: Option<Waker>,
}

impl Bridge {
    fn send(&self, task: Option<Task>) {
        let mut inbox = lock(&self.0);
        inbox.tasks.extend(task);
        let waker = inbox.waker.take();
        drop(inbox);
        waker.into_iter().for_each(Waker::wake);
    }

    fn receive(&self, waker: &Waker) -> Vec<Task> {
        let mut inbox = lock(&self.0);
        inbox.waker = Some(waker.clone());
        mem::take(&mut inbox.tasks)
    }
}

/// A call whose machine is on another thread.
struct Away<'vm, T> {
    /// Where the machine goes back to, if anyone wants it.
    home: Option<&'vm mut Vm>,
    bridge: Bridge,
    tasks: Vec<Task>,
    canceller: Canceller,
    ending: Receiver<(Vm, thread::Result<T>)>,
}

impl<T: Send + 'static> Away<'_, T> {
    fn start(vm: &mut Vm, call: impl FnOnce(&mut Vm) -> T + Send + 'static) -> Result<Self> {
        let ((departure, arrival), (end, ending)) = (mpsc::channel::<Vm>(), mpsc::channel());
        let bridge = Bridge::default();
        let theirs = bridge.clone();
        let run = move || {
            let Ok(mut vm) = arrival.recv() else { return };
            vm.bridge = Some(theirs.clone());
            let outcome = catch_unwind(AssertUnwindSafe(|| call(&mut vm)));
            vm.bridge = None;
            let _ = end.send((vm, outcome));
            theirs.send(None);
        };
        thread::Builder::new().name("forthic".into()).spawn(run).map_err(Error::no_thread)?;
        // The machine follows only now, so that it is not lost if no thread can start.
        let canceller = vm.call_canceller();
        departure.send(mem::take(vm)).expect("the thread waits for it");
        Ok(Self { home: None, bridge, tasks: Vec::new(), canceller, ending })
    }

    fn poll(&mut self, context: &mut Context<'_>) -> Poll<(Vm, T)> {
        self.tasks.extend(self.bridge.receive(context.waker()));
        self.tasks.retain_mut(|task| task.as_mut().poll(context).is_pending());
        let Ok((mut vm, outcome)) = self.ending.try_recv() else { return Poll::Pending };
        if let Some(home) = self.home.take() {
            mem::swap(home, &mut vm);
        }
        Poll::Ready((vm, outcome.unwrap_or_else(|panic| resume_unwind(panic))))
    }
}

impl<T> Drop for Away<'_, T> {
    fn drop(&mut self) {
        self.canceller.cancel();
        self.tasks.clear();
        drop(self.bridge.receive(Waker::noop()));
        if let Some(home) = self.home.take()
            && let Ok((vm, _)) = self.ending.recv()
        {
            *home = vm;
        }
    }
}

impl Vm {
    /// Runs `call` so that its host words can wait. Dropping the future stops the call, and blocks
    /// until the word that is running has ended.
    pub(crate) async fn with_waiting<T: Send + 'static>(
        &mut self,
        call: impl FnOnce(&mut Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if !self.hosts.has_async_words() {
            return call(self);
        }
        let mut away = Away::start(self, call)?;
        away.home = Some(self);
        poll_fn(|context| away.poll(context)).await.1
    }

    /// The same for a machine that nothing needs once the future is dropped, which never blocks.
    pub(crate) async fn into_waiting<T: Send + 'static>(
        mut self,
        call: impl FnOnce(&mut Self) -> Result<T> + Send + 'static,
    ) -> Result<(Self, T)> {
        if !self.hosts.has_async_words() {
            return call(&mut self).map(|result| (self, result));
        }
        let mut away = Away::start(&mut self, call)?;
        let (vm, result) = poll_fn(|context| away.poll(context)).await;
        Ok((vm, result?))
    }

    pub(crate) fn wait<T: Send + 'static>(
        &self,
        future: impl Future<Output = T> + Send + 'static,
    ) -> Result<T> {
        let Some(bridge) = &self.bridge else {
            let remedy = "use `Vm::run_async`, `Vm::call_async`, or the clause `async;`";
            return Err(Error::of_word(ErrorKind::Host, "is async, and this call is not")
                .with_help(Some(remedy.to_owned())));
        };
        let (sender, output) = mpsc::channel();
        bridge.send(Some(Box::pin(async move { drop(sender.send(future.await)) })));
        watch::receive(&output, || self.meter.check_canceller())?.ok_or_else(Error::cancelled)
    }
}
