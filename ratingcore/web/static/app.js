// Sends the form after each change, and brings the page into line with the server's answer.
// The draft is kept in this browser: its values in localStorage, and its files in IndexedDB.

const PAUSE_MS = 150;
const page = document.body.dataset.page;
const form = document.getElementById("work");
const trouble = document.getElementById("trouble");
const site = `ratingcore ${new URL(".", location).pathname}`;

// ---- The draft

let files = []; // Each has a name, a blob, and the page that it is for, or "all".
let unsentDraft = null; // The stored values, until the form shows them.

function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(`${site} ${key}`));
  } catch {
    return null;
  }
}

function store(key, value) {
  try {
    localStorage.setItem(`${site} ${key}`, JSON.stringify(value));
  } catch {
    // The browser may forbid storage. The page still works, without a draft.
  }
}

function values() {
  return unsentDraft ?? Object.fromEntries(new FormData(form));
}

function saveDraft() {
  const { ruleset, ...rest } = values();
  store(page, rest);
  store("ruleset", ruleset);
}

function withFileStore(mode, use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(site, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", mode);
      const request = use(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request?.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}

const keyOf = (file) => `${file.page}/${file.name}`;
const keepFile = (file) => withFileStore("readwrite", (all) => all.put(file, keyOf(file)));

function forgetFiles(test) {
  const gone = files.filter(test);
  files = files.filter((file) => !test(file));
  return withFileStore("readwrite", (all) => gone.forEach((file) => all.delete(keyOf(file))));
}

async function addFiles(chosen) {
  busy(+1);
  const added = [];
  for (const file of chosen) {
    try {
      // A copy, since the browser can no longer read a file once it has changed on the disk.
      added.push({ name: file.name, blob: new Blob([await file.arrayBuffer()]), page });
    } catch {
      tell(`${file.name} cannot be read. If it is a folder, add the files that are in it.`);
      return busy(-1);
    }
  }
  for (const file of [...added]) {
    const isNamesake = (old) => old.name.toLowerCase() === file.name.toLowerCase();
    const question = `Replace the ${file.name} that is here? To keep both, rename one first.`;
    if (files.some(isNamesake) && !confirm(question)) {
      added.splice(added.indexOf(file), 1);
      continue;
    }
    await forgetFiles(isNamesake);
    files.push(file);
    await keepFile(file);
  }
  const names = added.map((file) => file.name);
  const wasTaken = await send({ do: `added:${names.join("/")}` });
  // A file that the server refuses whole would otherwise be sent again with every change.
  if (!wasTaken) await forgetFiles((file) => added.includes(file));
  busy(-1);
}

// The server says which files, such as a feed, serve every page.
async function shareFiles() {
  for (const item of form.querySelectorAll("[data-for='all']")) {
    const file = files.find((each) => each.name === item.dataset.file && each.page !== "all");
    if (file) {
      await forgetFiles((each) => each === file);
      file.page = "all";
      files.push(file);
      await keepFile(file);
    }
  }
}

// ---- Asking the server, one request at a time

let queue = Promise.resolve();
let waiting = 0;
let timer = null;
const editedSinceSent = new Set();

function busy(change) {
  waiting += change;
  document.querySelector("main").setAttribute("aria-busy", waiting > 0);
}

function tell(text) {
  trouble.textContent = text;
  trouble.hidden = !text;
}

function send(more = {}) {
  busy(+1);
  queue = queue.then(() => ask(more)).finally(() => busy(-1));
  return queue;
}

function sendSoon() {
  if (timer === null) busy(+1);
  clearTimeout(timer);
  timer = setTimeout(async () => {
    timer = null;
    await queue;
    if (editedSinceSent.size) send();
    busy(-1);
  }, PAUSE_MS);
}

async function ask(more) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ ...values(), ...more })) body.append(name, value);
  for (const file of files) body.append("files", file.blob, file.name);
  if (!more.download) editedSinceSent.clear();
  try {
    const answer = await fetch(location.pathname, { method: "POST", body });
    if (!answer.ok) {
      tell(`Nothing has changed, as ${(await answer.json()).problems.join(" ")}.`);
      return false;
    }
    const saveAs = answer.headers.get("Content-Disposition")?.split("''")[1];
    if (saveAs) save(await answer.blob(), decodeURIComponent(saveAs));
    else await show(await answer.text(), Boolean(more.do));
  } catch {
    tell("The server does not answer, so the result may be out of date. Your draft is safe.");
    return false;
  }
  tell("");
  return true;
}

function save(blob, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function show(html, afterAnAction) {
  const next = new DOMParser().parseFromString(html, "text/html").getElementById("work");
  morph(form, next, afterAnAction);
  unsentDraft = null;
  saveDraft();
  if (afterAnAction && form.dataset.focus) document.getElementById(form.dataset.focus)?.focus();
  await shareFiles();
}

// ---- Changing the page in place, so that the caret and whatever is unfolded stay

const idOf = (node) => node.getAttribute?.("id") ?? null;

function morph(old, next, afterAnAction) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue;
    return;
  }
  const isControl = old.matches("input[name], select, textarea");
  const isBeingTyped = old === document.activeElement && old.tagName !== "SELECT" && !afterAnAction;
  const keepsItsValue = editedSinceSent.has(old.name) || (isBeingTyped && !unsentDraft);
  const value = isControl && (keepsItsValue ? old.value : next.value);
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value: text } of next.attributes) {
    const wouldResetIt = name === "value" && isControl && keepsItsValue;
    if (old.getAttribute(name) !== text && !wouldResetIt) old.setAttribute(name, text);
  }
  morphChildren(old, next, afterAnAction);
  if (isControl && old.value !== value) old.value = value;
}

function morphChildren(old, next, afterAnAction) {
  let cursor = old.firstChild;
  const removeUpTo = (end) => {
    while (cursor !== end) {
      const gone = cursor;
      cursor = cursor.nextSibling;
      gone.remove();
    }
  };
  for (const child of next.childNodes) {
    const isSame = (node) => node.nodeName === child.nodeName && idOf(node) === idOf(child);
    let match = cursor;
    while (match && idOf(child) && !isSame(match)) match = match.nextSibling;
    if (match && isSame(match)) {
      removeUpTo(match);
      morph(match, child, afterAnAction);
      cursor = match.nextSibling;
    } else {
      old.insertBefore(document.importNode(child, true), cursor);
    }
  }
  removeUpTo(null);
}

// ---- What a person does

const BUTTONS = {
  action: (value) => send({ do: value }),
  download: (value) => send({ download: value }),
  print: () => queue.then(() => print()),
  async remove(name) {
    busy(+1);
    await forgetFiles((file) => file.name === name);
    await send();
    document.getElementById("chooser").focus();
    busy(-1);
  },
  async example(name) {
    busy(+1);
    await addFiles([new File([await (await fetch(`static/${name}`)).blob()], name)]);
    busy(-1);
  },
  async reset() {
    if (!confirm("Clear what you have typed on this page, and its files? A feed is kept.")) return;
    await queue;
    store(page, null);
    await forgetFiles((file) => file.page === page);
    location.reload();
  },
};

form.addEventListener("click", (event) => {
  for (const [kind, value] of Object.entries(event.target.closest("button")?.dataset ?? {})) {
    BUTTONS[kind](value);
  }
});

form.addEventListener("input", ({ target }) => {
  if (target.type === "file") {
    const chosen = [...target.files];
    target.value = "";
    addFiles(chosen);
    return;
  }
  editedSinceSent.add(target.name);
  if (unsentDraft) unsentDraft[target.name] = target.value;
  saveDraft();
  sendSoon();
});

form.addEventListener("submit", (event) => event.preventDefault());

// In a search, Enter takes the first boat.
form.addEventListener("keydown", async (event) => {
  if (event.key !== "Enter" || event.target.type !== "search") return;
  busy(+1);
  await send();
  event.target.parentElement?.querySelector("li button")?.click();
  busy(-1);
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    if (kind === "drop") addFiles([...event.dataTransfer.files]);
  });
}

// ---- Starting from the draft

busy(+1);
const [draft, ruleset] = [stored(page), stored("ruleset")];
if (draft || ruleset) unsentDraft = { ...draft, ruleset: ruleset ?? "" };
queue = withFileStore("readonly", (all) => all.getAll()).then((kept) => {
  files = (kept ?? []).filter((file) => file.page === page || file.page === "all");
});
await queue;
if (unsentDraft || files.length) await send();
busy(-1);
