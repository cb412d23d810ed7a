#include <iostream>
#include <meancycle/dataflow/sdf3.hpp>
#include <meancycle/io/formats.hpp>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  std::cout << meancycle::io::read_file(argv[1]).vertex_count << " vertices, "
            << meancycle::dataflow::read_sdf3(argv[2]).model.actors.size() << " actors\n";
}
