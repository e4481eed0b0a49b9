// s3270's REST interface (-httpd).

import { createServer, type IncomingMessage } from 'node:http';
import { unescape } from 'node:querystring';
import { parse as parseCookies } from 'cookie';
import type { Address } from '../../../server/hosts/address.ts';
import { viewOf } from '../actions/reading.ts';
import { Caller } from '../Caller.ts';
import { ActionError, MAX_LINE_LENGTH, parseLine, type Call } from '../parse.ts';
import { documentOf, FORMATS } from '../print/formats.ts';
import { escapeHtml } from '../print/html.ts';
import type { Script } from '../Script.ts';
import { answer, asJson, type Answer } from './answer.ts';
import { refusalOf } from './browserGuard.ts';
import { isRightCookie } from './cookie.ts';
import { callsInJson, parseJson } from './json.ts';
import { startListening, type Listener } from './sockets.ts';

const COOKIE_NAME = 'x3270-security';
const SCREEN = '/3270/screen.html';
const POST = '/3270/rest/post';
const REST = /^\/3270\/rest\/(text|stext|html|json)(?:\/(.*))?$/s;

const Status = { Ok: 200, Failed: 400, Forbidden: 403, NotFound: 404, BadMethod: 405, TooLarge: 413, BadType: 415 };
const Type = { Text: 'text/plain', Html: 'text/html', Json: 'application/json' } as const;

const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
};

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const joined = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');
const refuse = (status: number, reason: string): Reply => ({ status, type: Type.Text, body: `${reason}\n` });

const asHtml = ({ data, errors, status }: Answer): string =>
  `<!doctype html>\n<meta charset="utf-8">\n<title>${errors.length === 0 ? 'Success' : 'Failure'}</title>\n` +
  `<h2>Status</h2>\n<pre>${escapeHtml(status)}</pre>\n` +
  `<h2>Result</h2>\n<pre>${escapeHtml(joined([...data, ...errors]))}</pre>\n`;

const FORMS: Readonly<Record<string, readonly [type: string, format: (result: Answer) => string]>> = {
  text: [Type.Text, ({ data, errors }) => joined([...data, ...errors])],
  stext: [Type.Text, ({ data, errors, status }) => joined([status, ...data, ...errors])],
  html: [Type.Html, asHtml],
  json: [Type.Json, asJson],
};

function* callsInText(text: string): Generator<Call> {
  if (text.trim() === '') throw new ActionError('Missing 3270 action.');
  yield* parseLine(text);
}

async function perform(script: Script, form: string, calls: Iterable<Call>): Promise<Reply> {
  const [type, format] = FORMS[form];
  const result = await answer(script, new Caller('httpd', script.cookie === undefined ? 'none' : 'full'), calls);
  return { status: result.errors.length === 0 ? Status.Ok : Status.Failed, type, body: format(result) };
}

async function performBody(script: Script, request: IncomingMessage): Promise<Reply> {
  const type = (request.headers['content-type'] ?? Type.Text).split(';')[0].trim().toLowerCase();
  if (type !== Type.Json && type !== Type.Text) return refuse(Status.BadType, `Send ${Type.Json} or ${Type.Text}`);
  let body = '';
  for await (const text of request.setEncoding('utf8').iterator({ destroyOnReturn: false })) {
    body += text;
    if (body.length > MAX_LINE_LENGTH) return refuse(Status.TooLarge, `Send up to ${MAX_LINE_LENGTH} characters`);
  }
  body = body.trim();
  return type === Type.Json
    ? perform(script, 'json', callsInJson(parseJson(body)))
    : perform(script, 'stext', callsInText(body));
}

async function replyTo(script: Script, request: IncomingMessage, listeningOn: string): Promise<Reply> {
  const { headers, method, url = '' } = request;
  const path = unescape(url.replace(/\?.*/s, ''));
  const refusal = refusalOf(headers, listeningOn, path === SCREEN);
  if (refusal) return refuse(Status.Forbidden, refusal);
  const given = parseCookies(headers.cookie ?? '', { decode: String })[COOKIE_NAME];
  if (script.cookie !== undefined && (given === undefined || !(await isRightCookie(given, script.cookie))))
    return refuse(Status.Forbidden, `The cookie ${COOKIE_NAME} is missing or wrong`);
  const [, form, actions = ''] = REST.exec(path) ?? [];
  if (!form && path !== SCREEN && path !== POST)
    return refuse(Status.NotFound, `Use ${SCREEN}, ${POST} or /3270/rest/{text,stext,html,json}/ACTIONS`);
  const allowed = path === POST ? 'POST' : 'GET';
  if (method !== allowed) return refuse(Status.BadMethod, `Use ${allowed} here`);
  if (path === SCREEN)
    return { status: Status.Ok, type: Type.Html, body: joined(documentOf(FORMATS.html, viewOf(script), {})) };
  return form ? perform(script, form, callsInText(actions)) : performBody(script, request);
}

/** No request is answered before `ready` resolves. Throws RangeError. */
export function listenForHttp(script: Script, address: Address, ready?: Promise<void>): Promise<Listener> {
  const server = createServer({ noDelay: true }, async (request, response) => {
    await ready;
    const reply = await replyTo(script, request, address.host).catch((error: unknown) => {
      if (!request.errored) throw error;
    });
    if (!reply) return;
    if (reply.status === Status.TooLarge) response.setHeader('Connection', 'close');
    response.statusCode = reply.status;
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    response.setHeader('Content-Type', `${reply.type}; charset=utf-8`);
    if (script.quit && response.closed) script.onQuit?.();
    else if (script.quit) response.once('close', () => script.onQuit?.());
    response.end(reply.body);
  });
  return startListening(server, address);
}
