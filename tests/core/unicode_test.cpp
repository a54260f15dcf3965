#include "core/text/unicode.hpp"

#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("names compose in every script, and keep what only looks alike apart") {
  CHECK(composed("Jose\u0301") == "Jos\u00e9");
  CHECK(composed("e\u0302\u0323") == "\u1ec7");
  CHECK(composed("\u0438\u0306") == "\u0439");
  CHECK(composed("\u1112\u1161\u11ab") == "\ud55c");
  CHECK(composed("x\u00b2 \ufb01") == "x\u00b2 \ufb01");
}

TEST_CASE("the spelling of stored names joins the 194 accented letters that it always has") {
  int joined = 0;
  for (char letter = ' '; letter <= '~'; ++letter) {
    for (char32_t accent = 0x300; accent < 0x370; ++accent) {
      std::string pair(1, letter);
      append_utf8(pair, accent);
      if (with_joined_accents(pair) == pair) continue;
      ++joined;
      CHECK(with_joined_accents(pair) == composed(pair));
    }
  }
  CHECK(joined == 194);
  CHECK(with_joined_accents("Nguye\u0302\u0303n \u0438\u0306 o\xcc") ==
        "Nguy\u00ea\u0303n \u0438\u0306 o\xcc");
}

}  // namespace pexsbm::testing
