// Every request. A failure comes back as an `error`, like any other.

const BASE = new URL("..", import.meta.url);
const LARGEST = { design: 1e6, table: 1e7 };
const GONE = "The workbench's server does not answer. Start it again, and open its new address.";

async function post(address, body) {
  try {
    const reply = await fetch(new URL(address, BASE), { method: "POST", body });
    if (reply.status >= 500) return { error: "The server failed. Its terminal says why." };
    return reply.status === 403 ? { error: GONE, isGone: true } : await reply.json();
  } catch {
    return { error: GONE, isGone: true };
  }
}

export const ask = (action, message = {}) => post(action, JSON.stringify(message));

export function upload(file) {
  const limit = /\.toml$/i.test(file.name) ? LARGEST.design : LARGEST.table;
  if (file.size > limit) {
    return { error: `${file.name} is larger than the limit of ${limit / 1e6} MB.` };
  }
  return post(`upload?name=${encodeURIComponent(file.name)}`, file);
}
