// The menus and buttons above the plot. The kernel says which there are.

import { make, refill, setText } from "./dom.js";

export class Toolbar {
  #menus = make("div", { class: "dbs-group" });
  #buttons = make("div", { class: "dbs-group" });
  element = make("div", { class: "dbs-toolbar" }, this.#menus, this.#buttons);
  #byMouse = false;

  constructor(run, refocus) {
    Object.assign(this, { run, refocus });
    this.#menus.onpointerdown = () => (this.#byMouse = true);
    this.#menus.onkeydown = () => void (this.#byMouse = false);
  }

  showMenus(menus, chosen) {
    refill(this.#menus, menus, () => make("select"), (select, { title, choices }) => {
      select.title = select.ariaLabel = title;
      refill(select, choices, () => make("option"), (option, [, label]) => setText(option, label));
      select.selectedIndex = choices.findIndex(([command]) => chosen.includes(command));
      select.onchange = () => {
        this.run(choices[select.selectedIndex][0]);
        // Or the next key would choose in the menu, and not be a command.
        if (this.#byMouse) this.refocus();
      };
    });
  }

  showButtons(buttons) {
    refill(this.#buttons, buttons, () => make("button"), (button, item) => {
      setText(button, item.label);
      button.title = item.title;
      // `disabled` would drop the focus, and with it the keys, to the notebook.
      button.ariaDisabled = !item.enabled;
      button.onclick = () => item.enabled && this.run(item.command);
    });
  }
}
