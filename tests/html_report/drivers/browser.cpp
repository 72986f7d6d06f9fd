#include "html_report/browser.h"

#include <cmath>

namespace multipfa::test {

using nlohmann::json;

Browser::Browser(Engine engine) : driver_(engine == Engine::Chromium ? chromium_driver() : firefox_driver()) {
  driver_->resize(1366, 768);
}

void Browser::open(const std::filesystem::path& page) {
  driver_->navigate("file://" + page.string());
  settle();
}

void Browser::reload() {
  driver_->reload();
  settle();
}

void Browser::go_back() {
  driver_->go_back();
  settle();
}

void Browser::resize(int width, int height) {
  driver_->resize(width, height);
  settle();
}

void Browser::settle() {
  evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))");
}

json Browser::evaluate(const std::string& expression) {
  return driver_->evaluate(expression);
}

std::vector<std::string> Browser::texts(const std::string& selector) {
  return evaluate("Array.from(document.querySelectorAll(" + json(selector).dump() + "), e => e.textContent)");
}

json Browser::box_of(const std::string& selector) {
  const std::string element = element_of(selector);
  return evaluate(element + ".scrollIntoView({block: 'center'}), " + element +
                  ".getBoundingClientRect().toJSON()");
}

void Browser::stroke(const std::vector<ScreenPoint>& points) {
  driver_->stroke(points);
  // After a drag, D3 swallows clicks until a timer has run.
  settle();
}

void Browser::drag(const std::string& selector, double from, double to) {
  const json box = box_of(selector);
  const auto across = [&](double share) {
    return ScreenPoint{std::lerp(box["left"].get<double>(), box["right"].get<double>(), share),
                       (box["top"].get<double>() + box["bottom"].get<double>()) / 2};
  };
  stroke({across(from), across(to)});
}

void Browser::drag_along(const std::string& selector, const std::string& offsets) {
  const json box = box_of(selector);
  std::vector<ScreenPoint> points = evaluate(offsets);
  for (ScreenPoint& point : points)
    point = {box["left"].get<double>() + point[0], box["top"].get<double>() + point[1]};
  stroke(points);
}

void Browser::click_at(const std::string& selector, const std::string& offset) {
  drag_along(selector, "Array(2).fill(" + offset + ")");
}

void Browser::choose_file(const std::string& selector, const std::filesystem::path& file) {
  driver_->choose_file(selector, file);
}

void Browser::click(const std::string& selector) {
  drag(selector, 0.5, 0.5);
}

void Browser::type(const std::string& selector, const std::string& text) {
  evaluate(element_of(selector) + ".focus(), " + element_of(selector) + ".select()");
  driver_->insert_text(text);
}

void Browser::choose(const std::string& selector, const std::string& value) {
  evaluate("['input', 'change'].forEach(type => Object.assign(" + element_of(selector) +
           ", {value: " + json(value).dump() + "}).dispatchEvent(new Event(type, {bubbles: true})))");
}

std::string Browser::download(const std::string& selector) {
  click(selector);
  return driver_->saved_file();
}

}  // namespace multipfa::test
