// The columns and repeats of edge lists, the conventions of collections, and lists of neighbours.

#include <fmt/ranges.h>

#include <map>

#include "core/random/random.hpp"
#include "tests/experiments/readers/reading.hpp"

namespace pexsbm::testing {
namespace {

const ReadOptions as_counts = weights_in(WeightDomain::counts);

ReadOptions repeating(Repeats rule, ReadOptions options = as_counts) {
  options.repeats = rule;
  return options;
}

/// What follows the first "--columns " at the start of a line; empty if nothing does.
std::string advised_columns(const std::string& message) {
  const std::string mark = "\n  --columns ";
  const std::size_t at = message.find(mark);
  if (at == message.npos) return "";
  return message.substr(at + mark.size(), message.find('\n', at + 1) - at - mark.size());
}

/// The same five contacts of four people, with `pattern` making a row of a time and the two ends.
std::string contact_log(const std::string& pattern) {
  std::string text;
  int step = 0;
  for (const auto& [one, other] :
       {std::pair(11, 12), {12, 13}, {13, 14}, {11, 12}, {14, 11}, {11, 13}, {13, 14}}) {
    ++step;
    text += fmt::format(fmt::runtime(pattern + "\n"), fmt::arg("t", 20 * step), fmt::arg("s", step),
                        fmt::arg("i", one), fmt::arg("j", other), fmt::arg("a", (one - 9) / 2),
                        fmt::arg("b", (other - 9) / 2));
  }
  return text;
}
constexpr const char* counted_contacts = "11 12 13 14 | 11-12:2 11-13 11-14 12-13 13-14:2";

TEST_CASE("--columns is parsed, and written back in one order", "[readers]") {
  CHECK(Columns("weight = n of calls, target=3,source=2").text() ==
        "source=2,target=3,weight=n of calls");
  const auto [text, cause] =
      GENERATE(table<std::string, std::string>({{"", "not ROLE=COLUMN"},
                                                {"2,3", "the roles are source"},
                                                {"weight=", "not ROLE=COLUMN"},
                                                {"source=0,target=1", "count from 1"},
                                                {"source=1", "both source and target"},
                                                {"weight=3,weight=4", "given twice"},
                                                {"source_layer=4", "both source_layer"}}));
  CHECK_THAT(refusal_from([&text = text] { return Columns(text); }), ContainsSubstring(cause));
}

TEST_CASE("--columns picks columns by position or by name", "[readers]") {
  const auto counting = [](const char* columns) {
    return with_columns(columns, WeightDomain::counts);
  };
  const std::string rows = contact_log("{t},{i},{j}");
  check_readings({
      {rows, counted_contacts, "", counting("source=2,target=3")},
      {"when,who,whom\n" + rows, counted_contacts, "", counting("source=2,target=3")},
      {"Ward 7\n\nwhen,who,whom\n" + rows, counted_contacts, "",
       counting("source=WHO,target=whom")},
      {"Ward 7,,\nExported:,today,\n,,\n" + rows, counted_contacts, "",
       counting("source=2,target=3")},
      {"noon" + rows.substr(2), counted_contacts, "", counting("source=2,target=3")},
      {"# when who whom\n" + rows, counted_contacts, "", counting("source=who,target=whom")},
      {"0,1,2,3\n" + contact_log("{t},{i},{j},x"), counted_contacts, "",
       counting("source=2,target=3")},
      {"p q\n\"1\" a b\n\"2\" b c\n", "a b c | a-b b-c", "", counting("source=p,target=q")},
      {"source,target,weight,calls\na,b,9,2\n", "a b | a-b:2", "", counting("weight=calls")},
      {"source,target,weight\na,b,9\n", "a b | a-b", "", with_columns("weight=none")},
      {"p,q,weight\na,b,9\n", "b a | b-a:9", "", counting("source=q,target=p")},
      {"a,b,3,x\nb,c,4,y\n", "a b c | a-b/x:3 b-c/y:4", "", counting("relation=4")},
      {"1 1 2 1\n1 1 1 2\n2 2 3 2\n", "1 2 3 | 1-2/1 2-3/2", "",
       with_columns("source=1,target=3,relation=2,target_relation=4")},
  });
  check_refusals({
      {rows, "column 4, but there are only 3", "", with_columns("source=2,target=4")},
      {rows, "no header has it", "", with_columns("source=i,target=j")},
      {rows, "two roles", "", with_columns("source=2,target=2")},
      {"from,to,n\na,b,1\n", R"(not among the columns "from", "to", "n")", "",
       with_columns("weight=m")},
      {"*Vertices 2\n*Edges\n1 2\n", "--columns is for edge lists", "", with_columns("weight=3")},
      {"1 1 2 2\n", "net:1: the edge runs from relation \"1\" to \"2\"", "",
       with_columns("source=1,target=3,relation=2,target_relation=4")},
      {"1 2 x y\n2 3 x y\n", "net:2: node \"2\" has the layer \"x\" here, but \"y\" on line 1", "",
       with_columns("source=1,target=2,source_layer=3,target_layer=4")},
  });
}

TEST_CASE("Where columns are unclear, the advice reads the right ones", "[readers]") {
  const auto [header, pattern, layers] = GENERATE(table<std::string, std::string, std::string>({
      {"", "{t} {i} {j}", "all all all all"},
      {"", "{s} {i} {j}", "all all all all"},
      {"", "{t}\t{i}\t{j}\tc{a}\tc{b}", "c1 c1 c2 c2"},
      {"", "{t} {i} {j} {a} {b}", "1 1 2 2"},
      {"", "{t} {i} c{a} {j} c{b}", "c1 c1 c2 c2"},
      {"", "{i} {j} 160000000{s}", "all all all all"},
      {"", "{i} {j} {t}", "all all all all"},
      {"", "2020-01-0{s} {i} {j}", "all all all all"},
      {"", "2020-01-01 10:0{s} {i} {j}", "all all all all"},
      {"", "{i} -- {j}", "all all all all"},
      {"", "{t} 1{t} {i} {j}", "all all all all"},
      {"", "{t}0 {t}0 {i} {j}", "all all all all"},
      {"Date,Actor,Victim\n", "2020-01-0{s},{i},{j}", "all all all all"},
      {"when;who;whom\n", "{t};{i};{j}", "all all all all"},
  }));
  const std::string text = header + contact_log(pattern);
  ReadOptions options = as_counts;
  options.format = GENERATE("", "edgelist");
  const std::string message = network_refusal(text, "", options);
  CAPTURE(text, message);
  REQUIRE_THAT(message, ContainsSubstring("[1]  ") && ContainsSubstring("\n  --columns "));
  options.columns = Columns(advised_columns(message));
  const LoadedNetwork loaded = network_of(text, "", options);
  CHECK(spelled(loaded) == counted_contacts);
  CHECK(layers_of(loaded) == layers);
}

TEST_CASE("Times are doubted also where they are like the ids or the weights", "[readers]") {
  const auto [text, advice] = GENERATE(table<std::string, std::string>({
      {"1 2 20\n1 2 60\n1 3 40\n2 3 20\n2 3 80\n3 4 40\n", "source=1,target=2"},
      {"20 1 2\n20 1 3\n40 1 2\n40 2 3\n60 3 4\n60 1 2\n", "source=2,target=3"},
      {"1 2 3\n1 2 4\n2 3 1\n2 4 1\n3 1 2\n3 4 3\n4 1 3\n4 3 2\n", "source=2,target=3"},
      {"20 40 1 2\n20 60 2 3\n40 80 1 3\n40 60 3 4\n60 80 1 2\n60 100 2 4\n80 100 1 4\n",
       "source=3,target=4"},
      {"start,end,id1,id2\n4,8,1,2\n2,6,2,3\n6,8,1,3\n2,4,3,4\n4,6,4,1\n2,8,1,2\n",
       "source=3,target=4"},
      {"1 1 2 1 9\n2 2 3 2 8\n3 3 1 3 7\n1 4 3 4 9\n3 5 2 5 8\n2 6 1 6 9\n1 7 2 7 6\n",
       "source=1,target=3,weight=5,relation=2,target_relation=4"},
      {"Date,Actor,Victim\n2019-06-13,a,b\n2019-06-13,b,c\n2019-06-14,c,a\n", "source=2,target=3"},
      {"1 1 2 1 1\n2 1 3 1 1\n3 1 4 1 1\n1 2 2 2 1\n2 2 4 2 1\n1 1 1 2 1\n2 1 2 2 1\n3 1 3 2 1\n",
       "source=1,target=3,weight=5,relation=2,target_relation=4"},
  }));
  const std::string message = network_refusal(text, "", as_counts);
  CAPTURE(text, message);
  REQUIRE(advised_columns(message) == advice);
  CHECK(network_of(text, "", with_columns(advice, WeightDomain::counts)).data.nodes.size() <= 4);
}

TEST_CASE("Weights that are like ids or times by chance are read", "[readers]") {
  const ReadOptions real = weights_in(WeightDomain::real);
  check_readings({
      {"user,item,rating,year\n1,101,2,1999\n1,102,3,2001\n2,101,1,1998\n3,102,4,1999\n4,101,3,"
       "1997\n4,102,2,1997\n",
       "1 2 3 4 101 102 | 1-101:2 1-102:3 2-101 3-102:4 4-101:3 4-102:2", "", real},
      {"source,target,usd\na,b,6e8\nb,c,9e8\n", "a b c | a-b:600000000 b-c:900000000", "", real},
      {"exporter,importer,usd\na,b,60\nb,c,20\n", "a b c | a-b:60 b-c:20", "", real},
      {"a b 2\nb c 2\na b 3\n", "a b c | a-b:5 b-c:2", "", as_counts},
      {"600000001 600000002 3\n", "600000001 600000002 | 600000001-600000002:3", "", as_counts},
  });
  for (const std::string comment :
       {"source -> target", "source to target", "format: source target"})
    CHECK(spelled(network_of("# " + comment + "\n1 2 3\n2 3 1\n3 4 2\n1 4 1\n", "", as_counts)) ==
          "1 2 3 4 | 1-2:3 1-4 2-3 3-4:2");
  const auto warnings = [](const char* text, const ReadOptions& options) {
    return warnings_of(network_of(text, "", options));
  };
  CHECK_THAT(warnings("a b 2\nb c 2\na b 3\n", as_counts),
             ContainsSubstring("column 3 is read as weights"));
  CHECK_THAT(warnings("from,to,weight,layer\na,b,1,7\na,b,1,8\n", {}),
             ContainsSubstring("--columns relation=4"));
  CHECK_THAT(warnings("p,q,n\na,b,7\n", with_columns("source=p,target=q", WeightDomain::counts)),
             ContainsSubstring("--columns source=p,target=q,weight=3"));
  CHECK_THAT(warnings("a b {'count': 3}\n", as_counts), ContainsSubstring("only 'weight' is read"));
}

TEST_CASE("A header says which columns are no weights, also from a comment", "[readers]") {
  for (const std::string& text :
       {"source,target,time\n" + contact_log("{i},{j},{t}"), "t,i,j\n" + contact_log("{t},{i},{j}"),
        "# t i j\n" + contact_log("{t}\t{i}\t{j}"),
        "# A log\n# time, source, target\n# ---\n" + contact_log("{t},{i},{j}"),
        "#time source target\n" + contact_log("{t} {i} {j}"),
        "time,source,target\n" + contact_log("{t} {i} {j}"),
        "Ward 7,,\n\n# source, target, date\n" + contact_log("{i},{j},{t}"),
        "% u v timestamp\n" + contact_log("{i} {j} {t}"),
        "# source, target, layer\n" + contact_log("{i},{j},{a}")}) {
    CAPTURE(text);
    CHECK(spelled(network_of(text, "", as_counts)) == counted_contacts);
  }
  check_readings({
      {"# from to weight\n1 2 3\n", "1 2 | 1-2:3", "", as_counts},
      {"a b\n# source target\nb c\n", "a b c | a-b b-c"},
      {"# some weighted edges\n1 2 3\n", "1 2 | 1-2:3", "", as_counts},
      {"# c a b\n0 1 0\n1 0 0\n0 0 0\n", "a b c | a-c", "node\na\nb\nc\n"},
      {"a,b\nb,\"c \\\"d\\\"\"\n", "a b c \"d\" | a-b b-c \"d\""},
      {"a b {'weight': np.float64(2.0)}\nb c {\"weight\": 3}\n", "a b c | a-b:2 b-c:3", "",
       as_counts},
  });
  CHECK_THAT(network_of("from,to,note\na,b,x\n").description,
             ContainsSubstring("ignored column \"note\""));
}

TEST_CASE("Repeated rows add up for counts, unless they mirror each other", "[readers]") {
  ReadOptions above_one = repeating(Repeats::sum, {});
  above_one.threshold = 1;
  ReadOptions larger = as_counts;
  larger.symmetrize = true;
  const std::string nearly_mirrored = "1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n4 5\n5 4\n5 1\n";
  const std::string market =
      "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 1\n1 2 1\n2 1 2\n";
  check_readings({
      {"a,b\nb,a\nb,c\na,b\n", "a b c | a-b:3 b-c", "", as_counts},
      {"a,b,2\nb,c,1\nb,a,3\n", "a b c | a-b:5 b-c", "", as_counts},
      {"a,b,2\nb,a,2\nb,c,1\nc,b,1\n", "a b c | a-b:2 b-c", "", as_counts},
      {"a,b\nb,a\na,b\nb,a\n", "a b | a-b:2", "", repeating(Repeats::sum)},
      {nearly_mirrored, "1 2 3 4 5 | 1-2 1-5 2-3 3-4 4-5", "", as_counts},
      {nearly_mirrored, "1 2 3 4 5 | 1-2:2 1-5 2-3:2 3-4:2 4-5:2", "", repeating(Repeats::sum)},
      {"a,b\nb,a\na,b\n", "a b | a>b:2 b>a", "",
       read_as(StructureKind::directed, WeightDomain::counts)},
      {"a,b\nb,a\na,b\n", "a b | a-b:2", "", larger},
      {"a,b\na,b\n", "a b | a-b", "", repeating(Repeats::once)},
      {"a,b\na,b\n", "a b | a-b", "", weights_in(WeightDomain::real)},
      {"a,b,-2\na,b,-1\nb,a,-3\n", "a b | a-b:-1", "",
       repeating(Repeats::max, weights_in(WeightDomain::real))},
      {"a,b\nb,c\nb,a\n", "a b c | a-b", "", above_one},
      {"from,to,relation\na,b,x\na,b,y\na,b,x\n", "a b | a-b/x:2 a-b/y", "", as_counts},
      {market, "1 2 | 1-2:2", "", weights_in(WeightDomain::real)},
      {"*Vertices 2\n*Arcs\n1 2\n*Edges\n2 1\n", "1 2 | 1>2:2 2>1", "", as_counts},
      {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 1 target 2 ] "
       "]",
       "1 2 | 1-2:2", "", as_counts},
  });
  check_refusals({
      {"a,b,2\na,b,3\n", "net:2: the edge \"a\" to \"b\" is repeated", "",
       repeating(Repeats::once)},
      {"a,b,2\na,b,NA\n", "2 and NA; keep one row", "", as_counts},
      {"a,b,1e308\na,b,1e308\n", "add up to infinity", "",
       repeating(Repeats::sum, weights_in(WeightDomain::real))},
      {nearly_mirrored + "1 5\n1 5\n", "--repeats sum adds them up", "", as_counts},
  });
  CHECK_THAT(warnings_of(network_of("a,b\nb,a\nb,c\n", "", as_counts)),
             ContainsSubstring("1 pair came in both directions"));
  CHECK_THAT(warnings_of(network_of(nearly_mirrored, "", as_counts)),
             ContainsSubstring("of 5 pairs, 4 came"));
}

TEST_CASE("KONECT's banner gives the structure, the size and the columns", "[readers]") {
  check_readings({
      {"% sym unweighted\n% 2 9 9\n1\t2 \n2 3\n", "1 2 3 4 5 6 7 8 9 | 1-2 2-3"},
      {"%bip positive\n% 2 2 3\n1 1\t2\t1600000000\n1 1 1 1600000020\n", "1 2 [1] [2] [3] | 1-1:3",
       "", as_counts},
      {"% sym positive\n1 2\n2 1 2\n2 3\n", "1 2 3 | 1-2:3 2-3", "", as_counts},
      {"% asym dynamic\n1 2 +1 5\n2 3 +1 6\n1 2 -1 7\n", "1 2 3 | 2>3"},
      {"% asym posweighted\n1 2 5\n", "1 2 | 1>2", "", with_columns("weight=none")},
      {"% sym matrix\n0 1\n1 0\n", "1 2 | 1-2"},
  });
  CHECK_THAT(warnings_of(network_of("% sym unweighted\n% 3 3 3\n1 2\n")),
             ContainsSubstring("promises 3 edges, but it has 1"));
  check_refusals({{"% sym unweighted\n% 1 70000 70000\n1 2\n", "limit of 65535"}});
}

TEST_CASE("Adjacency lists and SIF keep their isolated nodes", "[readers]") {
  const ReadOptions lists = in_format("adjlist");
  const ReadOptions sif = in_format("sif");
  const std::string star = "a b c d | a-b a-c";
  check_readings({
      {"#script.py\n# GMT\n# \na b c\nb\nc\nd\n", star, "", lists},
      {"a;b;c\nb\nc\nd\n", star, "", lists},
      {"a: b, c\nb: a\nc: a\nd:\n", star, "", lists},
      {"a -> b c\nb ->\nc ->\nd ->\n", star, "", lists},
      {"node,neighbours\na,b,c\nb,,\nc,,\nd,,\n", star, "", lists},
      {"Den Haag\tb\nb\n", "Den Haag b | Den Haag-b", "", lists},
      {"7\t2 4\n9: []\n", "2 4 7 9 | 2-7 4-7", "", lists},
      {"a pp b c\nd\n", star, "", sif},
      {"Node1 Interaction Node2\na pp b c\nd\n", star, "", sif},
      {"a,b,c\nb,a,NA\nc,a,NA\nd,NA,NA\n", star, "", lists},
      {"a x\tpp\tb\nb\tpd\ta x\n", "a x b | a x-b/pp a x-b/pd", "", sif},
      {"a target b c\nb pp c\n", "a b c | a-b/target a-c/target b-c/pp", "", sif},
      {"1 pp 2\n2 pp TP53\n", "1 2 TP53 | 1-2 2-TP53", "", sif},
  });
  CHECK(network_of("#script.py\n# GMT\n# \na b c\n", "", lists).warnings.empty());
  std::string many;
  std::string long_line = "0";
  for (int i = 1; i <= max_nodes; ++i) long_line += fmt::format(" {}", i);
  for (int i = 0; i <= max_relations; ++i) many += fmt::format("a r{} b\n", i);
  check_refusals({
      {"a\tb c\nb\ta\nc\ta\n", "net:1: \"b c\" could be one node or several", "", lists},
      {"a b {}\n", "has no attributes", "", lists},
      {"1: 2:5 3:7\n2: 3:2\n", "or weights, such as \"2:5\"", "", lists},
      {"a b\n", "net:1: a line of SIF", "", sif},
      {"a\tpp\tb\nb pp c\n", "net:2: \"b pp c\" has spaces", "", sif},
      {many, "--merge-relations", "", sif},
      {"1 2 3\n2 1\n3 1 4\n4 3\n", "--format adjlist"},
      {"a b c d e f\nb a\nc a\nd a\ne a\nf a\n", "--format adjlist"},
  });
  for (const ReadOptions& options : {lists, sif})
    CHECK_THAT(network_refusal("x " + long_line, "", options), ContainsSubstring("limit of 65535"));
  ReadOptions merged = sif;
  merged.merge_relations = true;
  CHECK(spelled(network_of(many, "", merged)) == "a b | a-b");
}

TEST_CASE("Random logs are counted right by following the advice, and random weights need none",
          "[readers]") {
  Random random(5);
  for (int round = 0; round < 300; ++round) {
    const int size = 8 + random.below(30);
    const int first_id = std::array{0, 1, 1000}[random.below(3)];
    const int layout = random.below(3);
    std::map<std::pair<int, int>, int> counts;
    std::string log;
    for (int row = 0, time = 0; row < 5 * size; ++row, time += 20 * random.below(2)) {
      const int one = row < size ? row : random.below(size);
      const int other = (one + 1 + random.below(size - 1)) % size;
      ++counts[std::minmax(one, other)];
      const auto cells = std::array{time, first_id + one, first_id + other, one % 3, other % 3};
      log +=
          layout == 2
              ? fmt::format("{} {} {}\n", cells[1], cells[2], 1'600'000'000 + time)
              : fmt::format("{}\n", fmt::join(cells.begin(), cells.begin() + 3 + 2 * layout, " "));
    }
    std::vector<Edge> edges;
    std::string list;
    for (const auto& [pair, count] : counts) {
      edges.push_back({pair.first, pair.second, 1.0 * count});
      list += fmt::format("{} {} {}\n", first_id + pair.first, first_id + pair.second, count);
    }
    const std::string message = network_refusal(log, "", as_counts);
    CAPTURE(log, list, message);
    REQUIRE(network_of(log, "", with_columns(advised_columns(message), WeightDomain::counts))
                .data.edges == edges);
    REQUIRE(network_of(list, "", as_counts).data.edges == edges);
  }
}

}  // namespace
}  // namespace pexsbm::testing
