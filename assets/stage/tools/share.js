// Links, run files and downloads.

import { linkTo } from "../address.js";
import { button, h, setText } from "../dom.js";
import { pageOf } from "../export/page.js";
import { pictureOf } from "../export/picture.js";
import { videoOf } from "../export/video.js";

const HIDEABLE = {
  map: "Map",
  preset: "Preset",
  nu: "ν",
  mu: "μ",
  delta: "δ",
  gamma: "γ",
  sigma: "σ",
  local_search: "Local search",
  more: "More",
  tools: "Tools",
};
const TEXT_FILES = { tour: "Tour (TSPLIB)", "tour-csv": "Tour (CSV)", history: "History (CSV)" };
const LARGEST_RUN_FILE = 100 * 2 ** 20;
const TOO_LARGE = "This run is too large for a link. Save the run file and send that instead.";

export class ShareTool {
  title = "Share";

  constructor(stage) {
    this.stage = stage;
    this.link = h("input.grow", {
      readonly: true,
      "aria-label": "Link to this run",
      onfocus: () => this.link.select(),
    });
    this.boxes = Object.keys(HIDEABLE).map((value) =>
      h("input", {
        type: "checkbox",
        value,
        checked: stage.options.hidden.includes(value),
        onchange: () => this.update(stage.frame),
      }),
    );
    this.file = h("input", {
      type: "file",
      accept: ".json",
      hidden: true,
      onchange: () => this.#openFile(),
    });
    this.code = h("pre", { tabindex: 0, role: "group", "aria-label": "Python" });
    this.python = h(
      "details",
      { ontoggle: () => this.#showPython() },
      h("summary", {}, "Python that reproduces this run"),
      this.code,
    );
    const line = (name, ...parts) => [h("span.note", {}, name), h("div.row", {}, parts)];
    const rows = [
      line(
        "Link",
        this.link,
        button("Copy", () => this.copyLink(), { picture: "link" }),
      ),
      line(
        "It hides",
        this.boxes.map((box) => h("label", {}, box, HIDEABLE[box.value])),
      ),
      line(
        "Run file",
        button("Save run", () => this.#download("run")),
        button("Open run", () => this.file.click()),
        this.file,
      ),
      line(
        "Data",
        Object.entries(TEXT_FILES).map(([kind, label]) =>
          button(label, () => this.#download(kind)),
        ),
      ),
      line(
        "For slides",
        this.#exporter("Picture (PNG)", pictureOf),
        this.#exporter("Video", videoOf),
        this.#exporter("Offline page (HTML)", pageOf),
      ),
    ];
    this.element = h("div.tool.scroll", {}, h("div.form", {}, rows), this.python);
  }

  update(frame) {
    const others = this.stage.options.hidden.filter((name) => !(name in HIDEABLE));
    const hidden = [...others, ...this.boxes.filter((box) => box.checked).map((box) => box.value)];
    const link = frame.link.fits ? linkTo(frame, hidden) : TOO_LARGE;
    if (this.link.value !== link) this.link.value = link;
    this.#showPython();
  }

  async copyLink() {
    const { stage } = this;
    this.update(stage.frame);
    if (!stage.frame.link.fits) {
      stage.toolbox.open("share");
      return stage.notify(TOO_LARGE);
    }
    try {
      await navigator.clipboard.writeText(this.link.value);
    } catch {
      // A classroom's plain http has no clipboard interface, but the older way still works there.
      stage.toolbox.open("share");
      this.link.select();
      if (!document.execCommand("copy")) return stage.notify("Copy the link from the box below.");
    }
    stage.notify("Link copied. It restores the map, the parameters, the seed and every change.");
  }

  async #showPython() {
    if (!this.python.open) return;
    const { value } = await this.stage.connection.request({ do: "python" }, "python");
    if (value) setText(this.code, value);
  }

  async #download(kind) {
    const file = await this.stage.ask({ do: "download", kind });
    if (file) save(file.name, new Blob([file.text], { type: "text/plain" }));
  }

  #exporter(label, make) {
    const onclick = async () => {
      if (this.busy) return;
      this.busy = true;
      try {
        const { name, blob } = await make(this.stage);
        save(name, blob);
      } catch (error) {
        this.stage.notify(`The file could not be made: ${error.message}`, true);
      }
      this.busy = false;
    };
    return button(label, onclick);
  }

  async #openFile() {
    const [file] = this.file.files;
    if (!file) return;
    if (file.size > LARGEST_RUN_FILE) {
      this.stage.notify(
        "This run file cannot be opened: it is larger than the limit of 100 MB.",
        true,
      );
    } else {
      const { error } = await this.stage.send({ do: "open", text: await file.text() });
      if (!error) this.stage.playback.pause();
    }
    this.file.value = "";
  }
}

function save(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
