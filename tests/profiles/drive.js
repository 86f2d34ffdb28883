// Added to the end of a profile's page: uses it as a reader would, and notes what it then shows.
"use strict";
const seen = [];
const texts = (/** @type {string} */ selector) =>
  [...document.querySelectorAll(selector)].map(element => element.textContent).join(" ");
/** @type {(selector: string, start: string) => HTMLElement} */
const find = (selector, start) =>
  [...document.querySelectorAll(selector)].find(element => element.textContent.startsWith(start));

seen.push("title: " + document.title, "flame: " + texts("#flame div"));
seen.push("elements: " + document.querySelectorAll("script, img").length);
seen.push("cycles: " + texts("#blocks td:nth-child(4)"));
find("#blocks th", "executions").click();
find("#blocks th", "executions").click();
seen.push("executions: " + texts("#blocks td:nth-child(5)"));
seen.push("heat: " + document.querySelectorAll("#heat a").length, "timeline: " + texts("#timeline .strip > span"));
seen.push("time: " + texts("#time"), "lines: " + texts("#source td:nth-child(2)").trim().replace(/ +/g, " "));
seen.push("rows: " + document.querySelectorAll("#source tbody tr").length, "folded: " + !document.getElementById("left-out").hidden);
document.getElementById("search").value = "IMG";
document.getElementById("search").dispatchEvent(new Event("input"));
seen.push("search: " + document.querySelectorAll("#flame .found").length + " " + texts("#found"));
find("#flame div", "(1)").click();
seen.push("callers: " + texts("#callers td:nth-child(n+4)"), "callees: " + texts("#callees td:nth-child(n+4)"));
document.querySelectorAll("#flame div")[2].click();
seen.push("zoomed: " + document.querySelectorAll("#flame div")[2].style.width);
window.addEventListener("hashchange", () => {
  seen.push("code: " + texts("#code td:nth-child(3)"), "source: " + texts("#code td:nth-child(4)"));
  for (const stage of ["ir", "host"]) {
    document.getElementById("stage").value = stage;
    document.getElementById("stage").dispatchEvent(new Event("change"));
    seen.push(stage + ": " + texts("#translation").replace(/\s+/g, " "));
  }
  seen.forEach(line => console.log("seen " + line));
});
find("#blocks a", "OUTER").click();
