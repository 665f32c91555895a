/** Where the server is, and how to be let in. No message made here holds a secret. */
import { readFile } from 'node:fs/promises';
import { checkServerIdentity, type ConnectionOptions as TlsOptions, type PeerCertificate } from 'node:tls';
import { credsAuthenticator, type NodeConnectionOptions } from '@nats-io/transport-node';
import { causeOf, InputError } from '../model/errors.js';

export interface Access {
  /** One URL, or several with commas between them. */
  nats: string;
  natsToken?: string;
  natsUser?: string;
  natsPassword?: string;
  natsCreds?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;
}

export interface Server {
  host: string;
  port: number;
}

interface Route {
  servers: Server[];
  /** How messages name the servers. */
  name: string;
  options: NodeConnectionOptions;
  /** Absent unless the user has asked for TLS. */
  certificates?: Pick<TlsOptions, 'ca' | 'cert' | 'key'>;
}

type Environment = Record<string, string | undefined>;
type Login = Partial<Record<'token' | 'user' | 'password' | 'creds', string>>;

const USUAL_PORT = 4222;

/** A faulty URL is not quoted, since it may hold a password. */
function parseUrl(text: string): { url: URL; login: Login } {
  try {
    const url = new URL(text.includes('://') ? text : `nats://${text}`);
    const [user, password] = [url.username, url.password].map(decodeURIComponent);
    const plain = url.hostname !== '' && /^\/?$/.test(url.pathname + url.search + url.hash);
    if (plain && ['nats:', 'tls:'].includes(url.protocol))
      return { url, login: password ? { user, password } : { token: user } };
  } catch {
    // Refused below.
  }
  throw new InputError('--nats: must be nats://HOST:PORT or tls://HOST:PORT; percent-encode a password in it');
}

async function readNamed(flag: string, path: string | undefined): Promise<string | undefined> {
  if (!path) return undefined;
  return readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    // Someone may have given the file's contents in place of its path.
    if (/-----|\n/.test(path)) throw new InputError(`${flag}: must be the path of a file, not its contents`);
    throw new InputError(`${flag}: ${path}: ${causeOf(error)}`);
  });
}

async function loginOptions({ token, user, password, creds }: Login): Promise<NodeConnectionOptions> {
  if ([token, user || password, creds].filter(Boolean).length > 1)
    throw new InputError('--nats: give only one of a token, a user and password, and a credentials file');
  if (password && !user) throw new InputError('--nats-password needs --nats-user');
  const credentials = await readNamed('--nats-creds', creds);
  if (credentials === undefined) return token ? { token } : user ? { user, pass: password } : {};
  const authenticator = credsAuthenticator(Buffer.from(credentials));
  try {
    authenticator('trial');
  } catch {
    throw new InputError(`--nats-creds: ${creds}: is not a NATS credentials file`);
  }
  return { authenticator };
}

/** Options win over the URL, and the URL over the environment, which may still add the password of a named user. */
function chooseLogin(access: Access, inUrls: Login[], env: Environment): Login {
  const { natsToken: token, natsCreds: creds, natsUser, natsPassword } = access;
  if (natsUser || natsPassword)
    return { token, creds, user: natsUser || env.NATS_USER, password: natsPassword || env.NATS_PASSWORD };
  const inEnvironment = {
    token: env.NATS_TOKEN,
    user: env.NATS_USER,
    password: env.NATS_PASSWORD,
    creds: env.NATS_CREDS,
  };
  return [{ token, creds }, ...inUrls, inEnvironment].find((login) => Object.values(login).some(Boolean)) ?? {};
}

export async function routeOf(access: Access, env: Environment = process.env): Promise<Route> {
  const parsed = access.nats.split(',').map((text) => parseUrl(text.trim()));
  const addresses = parsed.map(({ url }) => `${url.hostname}:${url.port || USUAL_PORT}`);
  const servers = parsed.map(({ url }) => ({
    host: url.hostname.replace(/^\[|]$/g, ''),
    port: Number(url.port || USUAL_PORT),
  }));
  const logins = parsed.map(({ login }) => login);
  const options = { ...(await loginOptions(chooseLogin(access, logins, env))), servers: addresses };
  const ca = await readNamed('--nats-ca', access.natsCa ?? env.NATS_CA);
  const cert = await readNamed('--nats-cert', access.natsCert ?? env.NATS_CERT);
  const key = await readNamed('--nats-key', access.natsKey ?? env.NATS_KEY);
  if ((cert === undefined) !== (key === undefined)) throw new InputError('--nats-cert and --nats-key go together');
  const secure = ca !== undefined || cert !== undefined || parsed.some(({ url }) => url.protocol === 'tls:');
  return { servers, name: addresses.join(','), options, certificates: secure ? { ca, cert, key } : undefined };
}

/**
 * A cluster announces its other servers by address, and their certificates may cover that address or the cluster's
 * name. So a certificate must cover any host that the user named. An announced address will do only under the user's
 * own authority: the first announcement is not encrypted, and a public authority vouches for anyone's address.
 */
export function identityFault(route: Route, announced: string[], certificate: PeerCertificate): Error | undefined {
  const addresses = route.certificates?.ca === undefined ? [] : announced;
  const hosts = [
    ...route.servers.map(({ host }) => host),
    ...addresses.map((each) => each.replace(/^\[|]?:\d+$/g, '')),
  ];
  const faults = hosts.map((host) => checkServerIdentity(host, certificate));
  return faults.every(Boolean) ? faults[0] : undefined;
}
