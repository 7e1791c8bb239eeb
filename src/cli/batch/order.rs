//! Puts the results of several threads in input order, in bounded memory.
//!
//! There is no writer thread. The thread that has the oldest input writes straight to the output. The others hold
//! their bytes in chunks from a shared pool, and go on to further inputs until the pool is empty. Whoever finishes the
//! oldest input also writes the finished results that follow it. So a slow reader or a huge result makes threads
//! wait, and never makes memory grow.

use std::collections::VecDeque;
use std::io::{self, IoSlice, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::Outcome;
use super::collector::Collector;
use crate::project::lock;

const CHUNK_BYTES: usize = 16 * 1024;

/// 8 MiB: about what a thread writes while another parses a blueprint of a few megabytes.
const CHUNKS_PER_JOB: usize = 512;

/// A piece this large is cheaper to write at once than to copy.
const DIRECT_BYTES: usize = 32 * 1024;

type Chunks = Vec<Vec<u8>>;

pub struct Order<'a> {
    /// The number of the input whose result is due. It changes only under the lock of `state`.
    due: AtomicUsize,
    has_stopped: AtomicBool,
    /// The most chunks, and the most finished results, that may wait.
    capacity: usize,
    state: Mutex<State>,
    changed: Condvar,
    collector: Mutex<Collector<'a>>,
}

#[derive(Default)]
struct State {
    /// Finished results, from the one after that which is due.
    parked: VecDeque<Option<(Chunks, Outcome)>>,
    spare: Chunks,
    chunks_in_use: usize,
    /// Waking costs a system call even when nobody waits.
    waiting: usize,
}

impl<'a> Order<'a> {
    pub fn new(collector: Collector<'a>, jobs: usize) -> Self {
        Self {
            due: AtomicUsize::new(0),
            has_stopped: AtomicBool::new(false),
            capacity: CHUNKS_PER_JOB * (jobs - 1).clamp(1, 8),
            state: Mutex::default(),
            changed: Condvar::new(),
            collector: Mutex::new(collector),
        }
    }

    /// The place in the output of input `number`. Every turn must be finished.
    pub fn turn(&self, number: usize) -> Turn<'_, 'a> {
        Turn { order: self, number, chunks: Vec::new(), is_in_line: false }
    }

    /// Lets no further input start. `error` is one of the output, to which nothing more is then written.
    pub fn stop(&self, error: Option<io::Error>) {
        if let Some(error) = error {
            lock(&self.collector).fail(error);
        }
        self.has_stopped.store(true, Ordering::Relaxed);
    }

    pub fn has_stopped(&self) -> bool {
        self.has_stopped.load(Ordering::Relaxed)
    }

    pub fn into_collector(self) -> Collector<'a> {
        self.collector.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn due(&self) -> usize {
        self.due.load(Ordering::Acquire)
    }

    fn wait<'s>(&self, mut state: MutexGuard<'s, State>, is_ready: impl Fn(&State) -> bool) -> MutexGuard<'s, State> {
        while !is_ready(&state) {
            state.waiting += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        state
    }

    /// Writes the chunks and then `rest`, and gives the chunks back to the pool.
    fn send(&self, chunks: &mut Chunks, rest: &[u8]) -> io::Result<()> {
        if chunks.is_empty() && rest.is_empty() {
            return Ok(());
        }
        let mut parts: Vec<_> = chunks.iter().map(Vec::as_slice).chain([rest]).map(IoSlice::new).collect();
        let written = lock(&self.collector).write(&mut parts);
        let mut state = lock(&self.state);
        state.chunks_in_use -= chunks.len();
        state.spare.append(chunks);
        written
    }
}

/// Takes the bytes of one result.
pub struct Turn<'o, 'a> {
    order: &'o Order<'a>,
    number: usize,
    chunks: Chunks,
    is_in_line: bool,
}

impl Turn<'_, '_> {
    fn is_due(&self) -> bool {
        self.order.due() == self.number
    }

    fn add_chunk(&mut self) -> io::Result<()> {
        if self.chunks.len() * CHUNK_BYTES >= 2 * DIRECT_BYTES && self.is_due() {
            self.order.send(&mut self.chunks, &[])?;
        }
        let has_room = |state: &State| state.chunks_in_use < self.order.capacity || self.is_due();
        let mut state = self.order.wait(lock(&self.order.state), has_room);
        state.chunks_in_use += 1;
        let mut chunk = state.spare.pop().unwrap_or_else(|| Vec::with_capacity(CHUNK_BYTES));
        chunk.clear();
        self.chunks.push(chunk);
        Ok(())
    }

    /// Ends a line that was broken off.
    pub fn end_line(&mut self) -> io::Result<()> {
        if self.is_in_line { self.write_all(b"\n") } else { Ok(()) }
    }

    pub fn finish(self, outcome: Outcome) {
        let (order, mut result) = (self.order, (self.chunks, outcome));
        let mut state = lock(&order.state);
        if let Some(place) = (self.number - order.due()).checked_sub(1) {
            if state.parked.len() <= place {
                state.parked.resize_with(place + 1, || None);
            }
            state.parked[place] = Some(result);
            drop(order.wait(state, |_| self.number < order.due() + order.capacity));
            return;
        }
        loop {
            drop(state);
            if let Err(error) = order.send(&mut result.0, &[]) {
                order.stop(Some(error));
            }
            let added = lock(&order.collector).add(result.1);
            if let Err(error) = added {
                order.stop(Some(error));
            }
            state = lock(&order.state);
            order.due.fetch_add(1, Ordering::Release);
            if state.waiting > 0 {
                order.changed.notify_all();
            }
            let Some(next) = state.parked.pop_front().flatten() else { return };
            result = next;
        }
    }
}

impl Write for Turn<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_in_line = bytes.last().map_or(self.is_in_line, |last| *last != b'\n');
        if bytes.len() >= DIRECT_BYTES && self.is_due() {
            return self.order.send(&mut self.chunks, bytes).map(|()| bytes.len());
        }
        loop {
            match self.chunks.last_mut().filter(|chunk| chunk.len() < CHUNK_BYTES) {
                Some(chunk) => {
                    let count = bytes.len().min(CHUNK_BYTES - chunk.len());
                    chunk.extend_from_slice(&bytes[..count]);
                    return Ok(count);
                }
                None => self.add_chunk()?,
            }
        }
    }

    /// The bytes leave when their turn has come, and at the latest when it is finished.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
