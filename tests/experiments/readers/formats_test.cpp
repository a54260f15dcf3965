#include <fmt/ranges.h>
#include <zip.h>
#include <zlib.h>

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
                  {zipped_parts({{"content.xml", "<a/>"}}), "an OpenDocument file"}});
}

TEST_CASE("A workbook's dates are read as dates, and its durations as numbers", "[readers]") {
  const auto book = [](const std::string& properties, const std::string& style) {
    return zipped_parts({
        {"xl/workbook.xml",
         "<workbook>" + properties + "<sheets><sheet name='S' r:id='r'/></sheets></workbook>"},
        {"xl/_rels/workbook.xml.rels", "<R><Relationship Id='r' Target='s.xml'/></R>"},
        {"xl/styles.xml",
         "<s><numFmts><numFmt numFmtId='164' formatCode='[$-409]mmm\\-yy'/>"
         "<numFmt numFmtId='165' formatCode='0.0 &quot;days&quot;;[Red]0\\d'/>"
         "<numFmt numFmtId='166' formatCode='[h]:mm'/></numFmts><cellXfs><xf numFmtId='0'/>"
         "<xf numFmtId='" +
             style + "'/></cellXfs></s>"},
        {"xl/s.xml",
         "<w><sheetData><row><c t='str'><v>from</v></c><c t='str'><v>to</v></c></row>"
         "<row><c s='1'><v>43891</v></c><c s='1'><v>59.5</v></c></row></sheetData></w>"},
    });
  };
  const auto names = [](const std::string& bytes) {
    return fmt::format("{}", fmt::join(network_of(bytes).data.nodes.names, "|"));
  };
  // The dates are openpyxl's.
  for (const char* style : {"14", "16", "22", "164"})
    CHECK(names(book("", style)) == "2020-03-01|1900-02-28 12:00:00");
  CHECK(names(book("<workbookPr date1904='1'/>", "14")) == "2024-03-02|1904-02-29 12:00:00");
  for (const char* style : {"0", "2", "11", "165", "166"})
    CHECK(names(book("", style)) == "43891|59.5");
}

TEST_CASE("An archive gives its edges, its nodes or its only network", "[readers]") {
  const std::string both = zipped_parts({{"gprops.csv", "# prop_name, value\n"},
                                         {"edges.csv", "# source, target\n1,0\n"},
                                         {"nodes.csv", "# index, name\n0,a\n1,b\n2,c\n"}});
  CHECK(spelled(network_of(both, both)) == "a b c | a-b");
  CHECK_THAT(network_of(both).description,
             ContainsSubstring(R"(and not "gprops.csv", "nodes.csv")"));
  check_readings(
      {{zipped_parts(
            {{"x/readme.txt", "Hello"}, {"x/x.sif", "a pp b c\n"}, {"__MACOSX/._x.sif", "?"}}),
        "a b c | a-b a-c"}});
  check_refusals({{zipped_parts({{"a.csv", "a,b\n"}, {"b.csv", "a,b\n"}}),
                   R"(holds "a.csv", "b.csv"; unpack)"},
                  {zipped_parts({{"a.csv", "1 2\n2\n3 1\n"}}), R"(net:2: in "a.csv", 1 cell)"},
                  {zipped_parts({{"a.zip", both}}), "this is an archive"}});
}

TEST_CASE("Pajek projects give partitions as layers, in any order", "[readers]") {
  const std::string network = "*Network n\n*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n";
  const std::string side = "*Partition \"Two Sides.clu\"\n*Vertices 3\n7\n7\n0\n";
  const std::string others =
      "*Vector size\n*Vertices 3\n.5\n1\n2\n*Partition cut\n*Vertices 3\n1\n";
  ReadOptions options;
  options.layer_column = "two sides";
  const std::vector<std::string> projects{
      network + side + others, "A title\n" + others + side + network,
      network + side + "*Network m\n*Vertices 2\n*Edges\n2 1\n"};
  for (const std::string& text : projects) {
    CAPTURE(text);
    const LoadedNetwork loaded = network_of(text, "", options);
    CHECK(spelled(loaded) == "a b c | a-b");
    CHECK(layers_of(loaded) == "7 7 0");
    CHECK_THAT(warnings_of(network_of(text)), ContainsSubstring("\"two sides\""));
  }
  CHECK(layers_of(network_of(network, side)) == "7 7 0");
  CHECK_THAT(warnings_of(network_of(network + "*Network m\n*Vertices 2\n")),
             ContainsSubstring("ignored \"m\""));
  CHECK_THAT(warnings_of(network_of("*Vertices 2\n1 Den Haag\n2 b\n*Edges\n1 2\n")),
             ContainsSubstring("net:2: the label is read as \"Den\""));
  options.layer_column = "cut";
  check_refusals({{network + others, "net:14: the partition has 1 value for 3 nodes", "", options},
                  {network + side, "the nodes have \"two sides\"", "", options},
                  {network, "choose one of the partitions", side + others},
                  {"*Vertices 2\n1\n2\n", "give it to --nodes"}});
}

TEST_CASE("DL ignores the case of labels unless they are needed apart", "[readers]") {
  check_readings({
      {"dl n=3 format=edgelist1\nlabels embedded\ndata:\nAl bo\nal Cy\n", "Al bo Cy | Al-bo Al-Cy"},
      {"dl n=3 format=edgelist1\nlabels embedded\ndata:\nAl bo\nal bo\n", "Al bo al | Al-bo bo-al"},
      {"dl nr=2 nc=2\nrow labels embedded\ncol labels embedded\ndata:\nx y\na 1 1\nb 0 1\n",
       "a b [x] [y] | a-x a-y b-y"},
      {"dl n=2\nrow labels:\na b\ncol labels:\nA B\ndata:\n0 1 1 0\n", "a b | a-b"},
  });
  check_refusals({{"dl n=3\nlabels embedded\ndata:\na a b\n", "net:4: node \"a\" is repeated"}});
}

TEST_CASE("Matrix Market is read with a damaged banner or none", "[readers]") {
  const std::string path = "1 2 3 4 | 1-2 2-3";
  check_readings({
      {"%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n", path},
      {"% From a collection\n%% matrixmarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 "
       "2\n",
       path},
      {"4 4 2\n2 1\n3 2\n", path},
      {"4 6\n1 2\n2 1\n2 3\n3 2\n1 2\n2 3\n", path},
  });
}

TEST_CASE("A diagonal may be infinite in every format", "[readers]") {
  const ReadOptions real = weights_in(WeightDomain::real);
  const std::string pair = "1 2 | 1-2:0.5";
  check_readings({
      {"Inf,.5\n.5,-inf\n", pair, "", real},
      {"1 1 inf\n1 2 .5\n", pair, "", real},
      {"dl n=2\ndata:\nInf .5 .5 Inf\n", pair, "", real},
      {"*Vertices 2\n*Matrix\nInf .5 .5 Inf\n", pair, "", real},
      {"%%MatrixMarket matrix array real symmetric\n2 2\nInfinity\n.5\nInfinity\n", pair, "", real},
  });
  ReadOptions above_one;
  above_one.threshold = 1;
  check_refusals({{"dl nr=2 nc=1\ndata:\nInf 1\n", "not a finite number", "", real},
                  {"a,b,inf\n", "not a finite number", "", above_one}});
}

}  // namespace
}  // namespace pexsbm::testing
