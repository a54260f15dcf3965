#pragma once

// A raw vector whose bytes an R function makes when they are first read, as by saveRDS. A fit thus
// survives being saved, and yet only those that are saved pay for it.

#include <cpp11/R.hpp>
// It needs R's own declarations first.
#include <R_ext/Altrep.h>

namespace lazy_bytes {

inline R_altrep_class_t vector_class;

inline SEXP bytes_of(SEXP vector) {
  if (R_altrep_data2(vector) == R_NilValue) {
    SEXP call = PROTECT(Rf_lang1(R_altrep_data1(vector)));
    R_set_altrep_data2(vector, Rf_eval(call, R_BaseEnv));
    UNPROTECT(1);
  }
  return R_altrep_data2(vector);
}

inline SEXP made_by(SEXP function) { return R_new_altrep(vector_class, function, R_NilValue); }

inline void register_class(DllInfo* library) {
  vector_class = R_make_altraw_class("lazy_bytes", "pexsbm", library);
  R_set_altrep_Length_method(vector_class,
                             [](SEXP vector) { return Rf_xlength(bytes_of(vector)); });
  R_set_altvec_Dataptr_method(vector_class,
                              [](SEXP vector, Rboolean) -> void* { return RAW(bytes_of(vector)); });
}

}  // namespace lazy_bytes
