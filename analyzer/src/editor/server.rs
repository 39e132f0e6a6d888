//! The protocol's messages. One thread hears them all, and never waits for an analysis.

use super::document::{Document, News, Progress};
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use crossbeam_channel::{Sender, select};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{NumberOrString, Position, PublishDiagnosticsParams, Range, TextDocumentIdentifier, Uri};
use serde::Deserialize;
use serde_json::{from_value, json};
use std::collections::HashMap;
use std::error::Error;
use std::time::Instant;

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

/// What the three requests that are served have among their parameters.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    text_document: TextDocumentIdentifier,
    #[serde(default)]
    range: Range,
    #[serde(default)]
    position: Position,
}

#[derive(Clone, Copy)]
enum Wanted {
    Hints,
    Hover,
    Actions,
}

/// A request whose document is still being analysed.
struct Waiting {
    id: RequestId,
    wanted: Wanted,
    place: Place,
}

struct Server {
    connection: Connection,
    /// Whether the editor asks for hints again when it is told to.
    refreshes: bool,
    /// By the text of their URIs.
    documents: HashMap<String, (Uri, Document)>,
    waiting: Vec<Waiting>,
    news: Sender<News>,
    requests_sent: i32,
}

/// Serves one editor, until it says to exit or goes away.
pub fn serve() -> Result<Status, Fault> {
    let (connection, threads) = Connection::stdio();
    let served = run(connection).and_then(|status| Ok(threads.join().map(|()| status)?));
    served.map_err(|error| Fault::bad_input(format!("the editor's messages break the protocol: {error}")))
}

fn run(connection: Connection) -> Fallible<Status> {
    let client = connection.initialize(json!({
        "textDocumentSync": {"openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true},
        "inlayHintProvider": true,
        "hoverProvider": true,
        "codeActionProvider": true,
    }))?;
    let refreshes = client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
    let (news, heard) = crossbeam_channel::unbounded();
    let mut server =
        Server { connection, refreshes, documents: HashMap::new(), waiting: Vec::new(), news, requests_sent: 0 };
    loop {
        let deadline = server.documents.values().filter_map(|(_, document)| document.deadline()).min();
        select! {
            recv(server.connection.receiver) -> message => match message {
                Ok(Message::Request(request)) if server.connection.handle_shutdown(&request)? => return Ok(Status::Success),
                Ok(Message::Request(request)) => server.request(request)?,
                // A notification can be given no answer, so one that makes no sense is dropped.
                Ok(Message::Notification(notification)) => drop(server.notification(notification)),
                Ok(Message::Response(_)) => {}
                Err(_) => return Ok(Status::Unproved),
            },
            recv(heard) -> news => server.hear(news?)?,
            recv(deadline.map_or_else(crossbeam_channel::never, crossbeam_channel::at)) -> _ => server.mark_slow()?,
        }
        // Of several edits that are already here, only the last is analysed.
        if server.connection.receiver.is_empty() {
            server.documents.values_mut().try_for_each(|(uri, document)| document.start(uri, &server.news))?;
        }
        server.reply()?;
    }
}

impl Server {
    fn send(&self, message: impl Into<Message>) -> Fallible {
        Ok(self.connection.sender.send(message.into())?)
    }

    fn refuse(&self, id: RequestId, code: ErrorCode, message: &str) -> Fallible {
        self.send(Response::new_err(id, code as i32, message.into()))
    }

    fn request(&mut self, Request { id, method, params }: Request) -> Fallible {
        let wanted = match &*method {
            asked::InlayHintRequest::METHOD => Wanted::Hints,
            asked::HoverRequest::METHOD => Wanted::Hover,
            asked::CodeActionRequest::METHOD => Wanted::Actions,
            _ => return self.refuse(id, ErrorCode::MethodNotFound, &format!("{method} is not served")),
        };
        match from_value(params) {
            Ok(place) => self.waiting.push(Waiting { id, wanted, place }),
            Err(error) => self.refuse(id, ErrorCode::InvalidParams, &error.to_string())?,
        }
        Ok(())
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> Fallible {
        match &*method {
            told::DidOpenTextDocument::METHOD => {
                let opened = from_value::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                self.documents
                    .insert(opened.uri.to_string(), (opened.uri, Document::new(&opened.text, opened.version)));
            }
            told::DidChangeTextDocument::METHOD => {
                let lsp_types::DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
                if let (Some((_, document)), Some(change)) =
                    (self.documents.get_mut(text_document.uri.as_str()), content_changes.last())
                {
                    document.replace(&change.text, text_document.version);
                }
                self.withdraw(ErrorCode::ContentModified, |waiting| {
                    waiting.place.text_document.uri == text_document.uri
                })?;
            }
            told::DidCloseTextDocument::METHOD => {
                let uri = from_value::<Place>(params)?.text_document.uri;
                self.documents.remove(uri.as_str());
                self.send(Notification::new(
                    told::PublishDiagnostics::METHOD.into(),
                    PublishDiagnosticsParams::new(uri, Vec::new(), None),
                ))?;
            }
            // A manifest may have changed.
            told::DidChangeWatchedFiles::METHOD => {
                self.documents.values_mut().for_each(|(_, document)| document.renew())
            }
            told::DidSaveTextDocument::METHOD => {
                self.documents
                    .get_mut(from_value::<Place>(params)?.text_document.uri.as_str())
                    .into_iter()
                    .for_each(|(_, document)| document.renew());
            }
            told::Cancel::METHOD => {
                let id: RequestId = match from_value::<lsp_types::CancelParams>(params)?.id {
                    NumberOrString::Number(number) => number.into(),
                    NumberOrString::String(text) => text.into(),
                };
                self.withdraw(ErrorCode::RequestCanceled, |waiting| waiting.id == id)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn withdraw(&mut self, code: ErrorCode, is_withdrawn: impl Fn(&Waiting) -> bool) -> Fallible {
        let withdrawn: Vec<_> = self.waiting.extract_if(.., |waiting| is_withdrawn(waiting)).collect();
        withdrawn.into_iter().try_for_each(|waiting| self.refuse(waiting.id, code, "the answer is no longer wanted"))
    }

    fn hear(&mut self, news: News) -> Fallible {
        let key = news.uri.to_string();
        let Some((_, document)) = self.documents.get_mut(&key) else { return Ok(()) };
        let earlier = document.progress;
        if !document.hear(news) || earlier >= Progress::Answered {
            return Ok(());
        }
        self.publish(&self.documents[&key])?;
        if self.refreshes {
            self.requests_sent += 1;
            self.send(Request::new(self.requests_sent.into(), asked::InlayHintRefreshRequest::METHOD.into(), ()))?;
        }
        Ok(())
    }

    /// Takes down what the editor still shows of older texts.
    fn mark_slow(&mut self) -> Fallible {
        let is_due = |document: &Document| document.deadline().is_some_and(|deadline| deadline <= Instant::now());
        let due: Vec<_> =
            self.documents.iter().filter(|(_, (_, document))| is_due(document)).map(|(key, _)| key.clone()).collect();
        for key in due {
            self.documents.entry(key.clone()).and_modify(|(_, document)| document.progress = Progress::Slow);
            self.publish(&self.documents[&key])?;
        }
        Ok(())
    }

    fn publish(&self, (uri, document): &(Uri, Document)) -> Fallible {
        let published = PublishDiagnosticsParams::new(uri.clone(), document.diagnostics(), Some(document.version));
        self.send(Notification::new(told::PublishDiagnostics::METHOD.into(), published))
    }

    /// Answers the requests that need wait no longer.
    fn reply(&mut self) -> Fallible {
        for waiting in std::mem::take(&mut self.waiting) {
            let Place { text_document, range, position } = &waiting.place;
            let Some((uri, document)) = self.documents.get(text_document.uri.as_str()) else {
                self.send(Response::new_ok(waiting.id, ()))?;
                continue;
            };
            let soonest = if self.refreshes { Progress::Slow } else { Progress::Answered };
            match waiting.wanted {
                Wanted::Hints if document.progress >= soonest => {
                    self.send(Response::new_ok(waiting.id, document.inlay_hints(*range)))?
                }
                Wanted::Actions if document.progress >= Progress::Answered => {
                    self.send(Response::new_ok(waiting.id, document.code_actions(uri, *range)))?
                }
                Wanted::Hover if document.progress == Progress::Done => {
                    self.send(Response::new_ok(waiting.id, document.hover(*position)))?
                }
                _ => self.waiting.push(waiting),
            }
        }
        Ok(())
    }
}
