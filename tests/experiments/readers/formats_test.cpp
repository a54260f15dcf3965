#include <zip.h>
#include <zlib.h>

#include <future>
#include <map>

#include "experiments/readers/bytes/unpack.hpp"
#include "tests/experiments/readers/reading.hpp"
#include "tests/support/files.hpp"

namespace pexsbm::testing {
namespace {

using namespace std::string_literals;

/// Appends one gzip member.
void append_gzipped(const std::filesystem::path& file, const std::string& text) {
  gzFile stream = gzopen(file.c_str(), "ab");
  gzwrite(stream, text.data(), static_cast<unsigned>(text.size()));
  gzclose(stream);
}

std::string zipped_parts(const std::map<std::string, std::string>& parts) {
  const ScratchDirectory scratch;
  const auto file = scratch.path() / "book.xlsx";
  zip_t* archive = zip_open(file.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, text] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
  }
  zip_close(archive);
  return reading::read_bytes(file);
}

TEST_CASE("Every saved form of one network reads alike", "[readers]") {
  const NamedNodeTable nodes = read_node_table(fixture("files/nodes.csv"), "");
  const NamedNodeTable r_nodes = read_node_table(fixture("files/r_nodes.csv"), "");
  const Dataset clean = read_network(fixture("files/clean_matrix.csv"), &nodes, {}).data;
  REQUIRE(clean.edges.size() == 17);
  REQUIRE(clean.edges.front() == Edge{0, 3, 1});
  REQUIRE(clean.nodes.layer_names == std::vector<std::string>{"north", "south", "east"});
  int networks = 0;
  for (const auto& entry : std::filesystem::directory_iterator(fixture("files"))) {
    const std::string name = entry.path().filename();
    if (name.ends_with("nodes.csv")) continue;
    CAPTURE(name);
    const LoadedNetwork loaded = read_network(entry.path(), &nodes, {});
    CHECK(loaded.data == clean);
    CHECK(warnings_of(loaded).empty());
    CHECK(read_network(entry.path(), &r_nodes, {}).data == clean);
    if (name.ends_with("ml")) CHECK(read_network(entry.path(), nullptr, {}).data == clean);
    ++networks;
  }
  CHECK(networks == 21);
}

TEST_CASE("The paper's files are read", "[readers]") {
  const auto infinito = paper_data("infinito");
  if (!infinito) return;
  const NamedNodeTable nodes = read_node_table(*infinito / "nodes.csv", "");
  CHECK(read_network(*infinito / "adjacency.csv", &nodes, {}).data.edges.size() == 663);
  const NamedNodeTable simulated = read_node_table(*infinito / "../table1/nodes.csv", "");
  CHECK(group_count(simulated.table.truth) == 8);
  CHECK(read_partitions(*infinito / "../summaries/draws.csv", &simulated.table).size() == 2000);
}

TEST_CASE("Text is decoded and nothing more", "[readers]") {
  const ScratchDirectory scratch;
  for (const std::string& bytes :
       {"# é€\n\n"s, "\xef\xbb\xbf# é€\r\n\r"s, "# \xe9\x80\r\r\n"s,
        "\xff\xfe#\0 \0\xe9\0\xac\x20\r\0\n\0\n\0"s, "\xfe\xff\0#\0 \0\xe9\x20\xac\0\n\0\n"s,
        "#\0 \0\xe9\0\xac\x20\n\0\n\0"s}) {
    CHECK(read_text(scratch.write("study.toml", bytes)) == "# é€\n\n");
  }
  check_refusals({{"é,b\nb,\xe9\n", "net:2: the file mixes UTF-8"},
                  {"one,two\ntwo,three\0\n"s, "net:2: a NUL"}});
  CHECK_THAT(refusal_from([&] { read_text(scratch.path() / "x"); }), ContainsSubstring("No such"));
  CHECK_THAT(refusal_from([&] { read_text(scratch.path()); }), ContainsSubstring("directory"));
}

TEST_CASE("Gzip is unpacked, and other binary files get advice", "[readers]") {
  const ScratchDirectory scratch;
  const auto packed = scratch.path() / "edges.gz";
  append_gzipped(packed, "a,b\n");
  append_gzipped(packed, "b,c\n");
  CHECK(spelled(read_network(packed, nullptr, {})) == "a b c | a-b b-c");
  append_gzipped(scratch.path() / "saved", "RDX3\nX\n");
  check_refusals({{reading::read_bytes(packed).substr(0, 15), "cut short"},
                  {reading::read_bytes(scratch.path() / "saved"), "load(\"net\")); write.csv("},
                  {"X\n\0\0\0\3"s, "write.csv(as.matrix(readRDS(\"net\"))"},
                  {"\xd0\xcf\x11\xe0", "save it as .xlsx"},
                  {"{\"nodes\": []}", "JSON"}});
}

TEST_CASE("Sizes past the limits are refused from what is declared", "[readers]") {
  const ScratchDirectory scratch;
  const auto sparse = scratch.write("huge.csv", "");
  std::filesystem::resize_file(sparse, reading::max_file_bytes + 1);
  CHECK_THAT(refusal_from([&] { read_network(sparse, nullptr, {}); }),
             ContainsSubstring("512 MiB"));
  const std::string market = "%%MatrixMarket matrix coordinate pattern general\n";
  check_refusals({{market + "70000 70000 1\n", "net:2: 70000 nodes are more than the limit"},
                  {market + "9 9 999999999999\n", "net:2: more edges than the limit"},
                  {"*Vertices 4000000000\n", "limit of 65535"},
                  {"DL N=4000000000\ndata:\n", "limit of 65535"}});
}

TEST_CASE("Matrix Market, Pajek and DL are read in their variants", "[readers]") {
  const ReadOptions counts = weights_in(WeightDomain::counts);
  const std::string market = "%%MatrixMarket matrix ";
  const std::string numbered = "1 2 3 | 1-2:12 2-3";
  const std::string named = "a b c | a-b:12 b-c";
  check_readings({
      {market + "array real symmetric\n3 3\n0\n12\n0\n0\n1\n0\n", numbered, "", counts},
      {market + "coordinate pattern general\n2 2 2\n1 2\n2 1\n", "1 2 | 1-2"},
      {"*Vertices 3\n*Matrix\n0 12 0\n12 0 1\n0 1 0\n", numbered, "", counts},
      {"% x\n*vertices 3\n1 a\n3 c\n2 \"b\"\n*Arcs\n*Edges\n1 2 12\n2 3 c Red\n", named, "",
       counts},
      {"*Vertices 3\n*Edgeslist\n2 1 3\n", "1 2 3 | 1-2 2-3"},
      {"*Vertices 2\n*Arcs\n2 1\n", "1 2 | 1-2", "", symmetrizing()},
      {"dl n=3 format=lowerhalf diagonal=absent\ndata:\n12\n0 1\n", numbered, "", counts},
      {"DL n=3\nformat=edgelist1\nlabels embedded:\ndata:\na b 12\nb c\n", named, "", counts},
      {"DL n=3\nlabels embedded\ndata:\na b c\nb 12 0 1\na 0 12 0\nc 0 1 0\n", named, "", counts},
      {"DL n=3 format=nodelist1\nlabels:\na,b,c\ndata:\n2 1 3\n", "a b c | a-b b-c"},
  });
  const char* networkx =
      "*vertices 2\n1 a 0.0 0.0 ellipse layer x\n2 b 0 0 ellipse layer y\n*edges";
  CHECK(network_of(networkx).data.nodes.layer_names == std::vector<std::string>{"x", "y"});
  check_refusals({

      {market + "coordinate pattern symmetric\n3 3 2\n2 1\n", "ends after 1 of 2"},
      {market + "coordinate pattern general\n3 3 2\n2 1\n2 3\n", "--symmetrize"},
      {market + "coordinate complex general\n", "net:1: expected"},

      {"*Vertices 2\n*Edges\n1 3\n", "net:3: unknown node \"3\""},

      {"DL N=2\ndata:\n0 1 1\n", "ends too early"},
  });
}

TEST_CASE("GraphML and GML give names, weights and layers", "[readers]") {
  const std::string nodes =
      "<node id='\xe9'><data key='t'>x</data></node><node id='b'><data key='t'>y</data></node>";
  const std::string edge = "<edge source='b' target='\xe9'><data key='w'>2.5</data></edge>";
  ReadOptions options = weights_in(WeightDomain::real);
  CHECK_THAT(warnings_of(network_of(graphml_around(nodes + edge), "", options)),
             ContainsSubstring("\"town\" with --layer-column"));
  options.layer_column = "town";
  const LoadedNetwork loaded = network_of(graphml_around(nodes + edge), "node\nb\né\n", options);
  CHECK(spelled(loaded) == "b é | b-é:2.5");
  CHECK(loaded.data.nodes.layer_names == std::vector<std::string>{"y", "x"});
  check_readings({{"graph [ node [ id 7 ] node [ id 3 ] edge [ source 3 target 7 value 2 ] ]",
                   "7 3 | 7-3:2", "", weights_in(WeightDomain::counts)}});
  check_refusals({

      {graphml_around(nodes + "<edge source='b' target='\xe9'/>"), "missing"},
      {graphml_around(nodes).substr(0, 300), "not valid GraphML"},
      {"graph [ node [ id 1 ", "not valid GML"},
      {"graph [ node [ id 1 layer \"x\" ] node [ id 2 ] ]", "node \"2\" has no layer"},

  });
}

TEST_CASE("Threads may read through igraph at once", "[readers]") {
  const auto count_edges = [] {
    std::size_t edges = 0;
    for (int round = 0; round < 20; ++round) {
      edges += read_network(fixture("files/igraph.gml"), nullptr, {}).data.edges.size();
    }
    return edges;
  };
  auto other = std::async(std::launch::async, count_edges);
  CHECK(count_edges() == 20 * 17);
  CHECK(other.get() == 20 * 17);
}

TEST_CASE("A workbook may hold both the network and the nodes", "[readers]") {
  const std::string book = zipped_parts({
      {"xl/workbook.xml",
       "<workbook><sheets><sheet name='Old' state='hidden' r:id='r0'/><sheet name='Ties' "
       "r:id='r2'/><sheet name='Nodes' r:id='r1'/></sheets></workbook>"},
      {"xl/_rels/workbook.xml.rels",
       "<Relationships><Relationship Id='r1' Target='/xl/one.xml'/>"
       "<Relationship Id='r2' Target='two.xml'/></Relationships>"},
      {"xl/sharedStrings.xml",
       "<sst><si><t>a</t></si><si><r><t>b</t></r><r><t>&amp;c</t></r></si></sst>"},
      {"xl/one.xml",
       "<x:worksheet><x:sheetData><x:row><x:c t='inlineStr'><x:is><x:t>Node</x:t></x:is></x:c>"
       "</x:row><x:row><x:c t='s'><x:v>1</x:v></x:c></x:row><x:row><x:c t='str'><x:v>a</x:v></x:c>"
       "</x:row></x:sheetData></x:worksheet>"},
      {"xl/two.xml",
       "<worksheet><sheetData><row r='2'><c r='AA2' t='s'><v>0</v></c><c t='s'><v>1</v></c></row>"
       "<row r='3'><c r='Z3' t='s'><v>0</v></c><c r='AB3' t='b'><v>1</v></c></row>"
       "<row r='4'><c r='Z4' t='s'><v>1</v></c><c><f>AB3</f><v>1</v></c><c/></row>"
       "</sheetData></worksheet>"},
  });
  const LoadedNetwork loaded = network_of(book, book);
  CHECK(spelled(loaded) == "b&c a | b&c-a");
  CHECK_THAT(warnings_of(loaded), ContainsSubstring("\"Ties\", the first of 2 sheets"));
  check_refusals({{book.substr(0, 200), "damaged"},
                  {zipped_parts({{"content.xml", "<a/>"}}), "not an .xlsx workbook"}});
}

}  // namespace
}  // namespace pexsbm::testing
