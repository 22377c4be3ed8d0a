// Every page but "Try a record" also works without this.

function sendFiles(form) {
  const [bar, fault] = [form.querySelector("progress"), form.querySelector(".fault")];
  const say = (words) => Object.assign(fault, { textContent: words, hidden: !words });
  if ([...form.files.files].reduce((size, file) => size + file.size, 0) > 2 ** 30) {
    return say("The files are larger than the limit of 1 GiB. Check them with marc2zh check instead.");
  }
  const sending = new XMLHttpRequest();
  sending.open("POST", form.action);
  sending.responseType = "document";
  sending.upload.onprogress = (sent) => (bar.value = sent.loaded / sent.total);
  sending.onloadend = () => {
    bar.hidden = true;
    if (sending.status === 200) location.href = sending.responseURL;
    else say(sending.response?.querySelector(".fault")?.textContent ?? "The workbench does not answer. Is it still running?");
  };
  say("");
  bar.hidden = false;
  sending.send(new FormData(form));
}

function watchFiles(form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    sendFiles(form);
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      event.preventDefault();
      form.classList.toggle("over", name === "dragover");
      if (name === "drop" && event.dataTransfer.files.length) {
        form.files.files = event.dataTransfer.files;
        sendFiles(form);
      }
    });
  }
}

function watchTyping(form, result) {
  let timer, latest = 0;
  async function show() {
    const own = ++latest;
    let page = '<p class="fault">The workbench does not answer. Is it still running?</p>';
    try {
      page = await (await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) })).text();
    } catch {}
    // The server has escaped all record text. An answer that comes late is not shown.
    if (own === latest) result.innerHTML = page;
  }
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(show, 200);
  });
}

if (document.forms.open) watchFiles(document.forms.open);
if (document.forms.try) watchTyping(document.forms.try, document.getElementById("result"));
