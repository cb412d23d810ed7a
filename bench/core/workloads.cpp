#include "core/workloads.hpp"

#include <utility>

#include "core/public_models.hpp"

workload workload::of(std::string name, const families::generated& made) {
  workload work{{made.vertex_count}, std::move(name)};
  for (const auto& [from, to, weight] : made.edges) work.edges.push_back({from, to, weight, 1});
  return work;
}

workload workload::of(std::string name, const applied::graph& made, mc::objective goal) {
  workload work{{made.vertex_count, {}, mc::detail::minimises(goal), mc::detail::is_ratio(goal)},
                std::move(name)};
  for (const auto& [from, to, weight, time] : made.edges) {
    work.edges.push_back({from, to, weight, work.ratio ? time : 1});
  }
  return work;
}

std::vector<recipe> users_work(std::uint64_t seed) {
  std::vector<recipe> all;
  const auto add = [&](const std::string& name, mc::objective goal, auto make) {
    all.push_back({name, [=] { return workload::of(name, make(), goal); }});
    if (name != "Echo" && name != "battery") return;
    const std::string other = name + "_renumbered";
    all.push_back(
        {other, [=] { return workload::of(other, applied::renumbered(make(), seed), goal); }});
  };
  for (const public_models::model& model : public_models::ratio_models()) {
    add(model.name, mc::objective::max_ratio, model.read);
  }
  for (const applied::family& family : applied::all) {
    const std::string name(family.name);
    add(name, family.goal, [=] { return family.make(family.usual_size, seed); });
    if (family.make != applied::firings) continue;
    add(name + "_x10", family.goal, [=] { return family.make(10 * family.usual_size, seed); });
  }
  return all;
}

std::vector<recipe> random_families(std::uint64_t seed) {
  std::vector<recipe> all;
  for (const families::family& family : families::all) {
    const std::string name(family.name);
    all.push_back({name, [=] { return workload::of(name, family.make(family.usual_size, seed)); }});
  }
  return all;
}

std::vector<recipe> iscas_circuits(mc::objective goal) {
  std::vector<recipe> all;
  for (const public_models::model& model : public_models::iscas()) {
    all.push_back({model.name, [=] { return workload::of(model.name, model.read(), goal); }});
  }
  return all;
}
