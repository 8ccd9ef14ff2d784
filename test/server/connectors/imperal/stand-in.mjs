#!/usr/bin/env node
// Takes the place of Python. It sends what the bridge sends when it runs notes/main.py on Imperal's SDK.
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { describeExtension, handlers } from './stand-in-notes.mjs';

const [, command, folder] = process.argv.slice(2);
process.chdir(folder);
const send = (message) => console.log(JSON.stringify(message));
const waiting = new Map();
let requestCount = 0;

function createContext({ id: run, user }) {
  const tasks = [];
  async function request(
    method,
    url,
    { json, body = JSON.stringify(json) ?? '', type = 'application/json', caller = run } = {},
  ) {
    const id = requestCount++;
    const encoded = Buffer.from(body).toString('base64');
    send({ type: 'request', id, run: caller, method, url, headers: { 'content-type': type }, body: encoded });
    const reply = await new Promise((resolve) => waiting.set(id, resolve));
    if (reply.error) throw reply.error;
    const text = Buffer.from(reply.body, 'base64').toString();
    return {
      status: reply.status,
      text,
      json: reply.headers['content-type']?.includes('json') && JSON.parse(text),
    };
  }
  const gateway = (method, path, json, options) =>
    request(method, `http://gateway.invalid/${run}/v1/${path}`, { json, ...options });
  return { run, user, tasks, request, gateway };
}

async function run(message) {
  const ctx = createContext(message);
  let outcome;
  try {
    outcome = { value: (await handlers[message.kind][message.name](ctx, message.params)) ?? null };
  } catch ({ code = 'script_error', message }) {
    outcome = { error: { code, message } };
  }
  send({ type: 'result', id: message.id, outcome });
  await Promise.all(ctx.tasks);
  send({ type: 'ended', id: message.id });
}

const source = readFileSync('main.py', 'utf8');
const missing = /^import (no_such_\w+)/m.exec(source)?.[1];
if (existsSync('first-message.json')) send(JSON.parse(readFileSync('first-message.json', 'utf8')));
else if (missing) send({ type: 'failed', problem: { kind: 'missing_module', detail: missing } });
else {
  const issue = {
    rule: 'V16',
    level: 'ERROR',
    message: "'add_note' has a short description",
    file: '',
    line: 0,
    fix: 'Say more',
  };
  const issues = command === 'validate' ? [issue, { ...issue, rule: 'V11', level: 'INFO' }] : [];
  send({ type: 'ready', extension: describeExtension(), issues });
}

for await (const line of createInterface({ input: process.stdin })) {
  const message = JSON.parse(line);
  if (message.type === 'reply') waiting.get(message.id)(message);
  else if (message.type === 'ping') send({ type: 'pong' });
  else if (message.type === 'run') void run(message);
}
