import { nodeOnly } from '../base/node-only.js';
import type { Address } from './address.js';

/** Proves to one address who is asking. */
export class Login {
  private sign: ((url: URL) => string) | undefined;
  private readonly basic: string | undefined;

  constructor(readonly address: Address) {
    const { user, password = '', token } = address.credentials;
    if (user) this.basic = btoa(String.fromCharCode(...new TextEncoder().encode(`${user}:${password}`)));
    if (token) this.sign = () => `Bearer ${token}`;
    // Without TLS the password waits to be asked for: a server that wants Digest must not be sent it in the clear.
    else if (user && address.url.protocol === 'https:') this.sign = () => `Basic ${this.basic}`;
  }

  get hasCredentials(): boolean {
    return Boolean(this.basic ?? this.address.credentials.token);
  }

  headers(): Record<string, string> {
    return this.sign ? { authorization: this.sign(this.address.url) } : {};
  }

  /** Takes up the challenge of a refusal. Returns whether there is a point in asking again. */
  async answer(refusal: Response): Promise<boolean> {
    const { user, password = '' } = this.address.credentials;
    if (!user) return false;
    const challenge = refusal.headers.get('www-authenticate') ?? '';
    if (/\bDigest\s/i.test(challenge)) {
      const { digestSigner } = await nodeOnly('Digest authentication', import('./digest.js'));
      this.sign = digestSigner(challenge, user, password);
      return this.sign !== undefined;
    }
    if (this.sign) return false;
    this.sign = () => `Basic ${this.basic}`;
    return true;
  }

  /** A server's words, which may repeat what it was sent. */
  withoutSecrets(text: string): string {
    const { url, credentials } = this.address;
    const secrets = [url.search.slice(1), this.basic, credentials.password, credentials.token];
    return secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, '***') : rest), text);
  }
}
