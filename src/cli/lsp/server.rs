//! The order of work: messages first, and diagnostics only for text that no waiting message changes.

use std::collections::VecDeque;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde_json::{Value, json};

use super::message::{Answer, Error, Message, Params};
use super::session::Session;
use super::transport;
use super::workspace::Workspace;
use crate::cli::status::Status;
use crate::project::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    session: Session,
    phase: Phase,
    incoming: Receiver<Message>,
    waiting: VecDeque<Message>,
}

pub fn serve(workspace: Workspace) -> Result<Status, Failure> {
    let (sender, incoming) = channel();
    let read_all = move || {
        let mut input = io::stdin().lock();
        while transport::read(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    };
    std::thread::Builder::new().spawn(read_all).map_err(|error| Failure::new(format!("cannot start: {error}")))?;
    let mut server =
        Server { session: Session::new(workspace), phase: Phase::Starting, incoming, waiting: VecDeque::new() };
    // Writing fails once the editor has gone, and then nobody is left to tell.
    let has_ended_well = server.run().is_ok() && server.phase == Phase::ShutDown;
    Ok(if has_ended_well { Status::Valid } else { Status::Invalid })
}

/// A fault of the server's spoils one answer, and no more.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let fault = |_| Err(Error::new(ErrorCodes::InternalError, "a fault in apib; its standard error has the place"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(fault)
}

fn show_error(what: &str, error: &Error) -> io::Result<()> {
    let params = json!({"type": 1, "message": format!("apib: {what}: {}", error.message)});
    transport::notify("window/showMessage", &params.to_string())
}

impl Server {
    fn run(&mut self) -> io::Result<()> {
        loop {
            self.waiting.extend(self.incoming.try_iter());
            if self.waiting.is_empty() {
                self.publish()?;
            }
            match self.waiting.pop_front().or_else(|| self.incoming.recv().ok()) {
                None => return Ok(()),
                Some(Message::Notification { method, .. }) if method == "exit" => return Ok(()),
                Some(Message::Notification { method, params }) if self.phase == Phase::Serving => {
                    if let Err(error) = guarded(|| self.session.take_note(&method, params)) {
                        show_error(&method, &error)?;
                    }
                }
                Some(Message::Notification { .. }) => {}
                Some(Message::Request { id, method, params }) => {
                    let answer = self.answer(&id, &method, params)?;
                    transport::respond(&id, answer)?;
                }
                Some(Message::Response { id, is_error }) => self.session.take_response(&id, is_error),
                Some(Message::Malformed { id, error }) => transport::respond(&id, Err(error))?,
            }
        }
    }

    fn answer(&mut self, id: &Value, method: &str, params: Params) -> io::Result<Answer> {
        let cancels = |later: &Message| later.notifies("$/cancelRequest").is_some_and(|params| params["id"] == *id);
        Ok(match (self.phase, method) {
            (Phase::Starting, "initialize") => self.session.initialize(params).inspect(|_| self.phase = Phase::Serving),
            (Phase::Starting, _) => Err(Error::new(ErrorCodes::ServerNotInitialized, "initialize must come first")),
            (Phase::ShutDown, _) => Err(Error::new(ErrorCodes::InvalidRequest, "the server has been shut down")),
            (Phase::Serving, "initialize") => Err(Error::new(ErrorCodes::InvalidRequest, "initialize came twice")),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok("null".into())
            }
            _ if self.waiting.iter().any(cancels) => Err(Error::new(LspErrorCodes::RequestCancelled, "cancelled")),
            _ => {
                self.publish()?;
                guarded(|| self.session.answer(method, params))
            }
        })
    }

    fn is_overtaken(&mut self) -> bool {
        self.waiting.extend(self.incoming.try_iter());
        self.waiting.iter().any(|message| message.notifies("textDocument/didChange").is_some())
    }

    fn publish(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving || self.is_overtaken() {
            return Ok(());
        }
        if let Err(error) = guarded(|| self.session.check()) {
            show_error("cannot check", &error)?;
        }
        if self.is_overtaken() { Ok(()) } else { self.session.publish() }
    }
}
