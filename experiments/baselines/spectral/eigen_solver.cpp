// The only file that includes Eigen, which is slow to compile.
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <stdexcept>

#include "experiments/baselines/spectral/dense.hpp"

namespace pexsbm {

Spectrum symmetric_spectrum(const Grid<double>& matrix) {
  const int order = matrix.rows();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      Eigen::Map<const Eigen::MatrixXd>(matrix[0], order, order));
  if (solver.info() != Eigen::Success) throw std::runtime_error("the eigensolver did not converge");
  Spectrum spectrum{std::vector<double>(order), Grid<double>(order, order)};
  for (int i = 0; i < order; ++i) {
    const int ascending = order - 1 - i;
    spectrum.values[i] = solver.eigenvalues()[ascending];
    std::copy_n(&solver.eigenvectors().coeffRef(0, ascending), order, spectrum.vectors[i]);
  }
  return spectrum;
}

}  // namespace pexsbm
