/** Asks the server, with a form if there is one. Rejects with the server's own words. */
export async function request(path: string, form?: Record<string, string>, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, {
    ...init,
    ...(form && { method: 'POST', body: new URLSearchParams(form) }),
  }).catch(() => {
    throw new Error(init.signal?.aborted ? 'Stopped.' : 'The server does not answer.');
  });
  if (!response.ok) throw new Error((await response.text()).trim() || `The server answered ${response.status}.`);
  return response;
}

/** The answer of a route under /page/, to which terms go as JSON. */
export async function ask<Answer>(route: string, terms?: object): Promise<Answer> {
  const form = terms && Object.fromEntries(Object.entries(terms).map(([name, term]) => [name, JSON.stringify(term)]));
  return (await request(`page/${route}`, form)).json();
}
