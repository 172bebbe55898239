#include "core/support/sha256.hpp"

#include "core/support/system.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>

#include <array>
#include <memory>

namespace npc {
namespace {

class Digest {
public:
    Digest() { check(context_ ? EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) : 0); }

    void add(const char* data, std::size_t size) { check(EVP_DigestUpdate(context_.get(), data, size)); }

    std::string hex() {
        std::array<unsigned char, 32> sum{};
        check(EVP_DigestFinal_ex(context_.get(), sum.data(), nullptr));
        return fmt::format("{:02x}", fmt::join(sum, ""));
    }

private:
    static void check(int status) {
        if (status != 1) {
            throw std::runtime_error("SHA-256 is not available");
        }
    }

    std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(), &EVP_MD_CTX_free};
};

} // namespace

std::string sha256(std::string_view bytes) {
    Digest digest;
    digest.add(bytes.data(), bytes.size());
    return digest.hex();
}

std::string sha256OfFile(const Path& file, const Job& job) {
    const File input(file, File::Mode::Read);
    const std::uint64_t size = input.size();
    std::vector<char> chunk(std::size_t{1} << 20);
    Digest digest;
    for (std::uint64_t done = 0; done < size; done += chunk.size()) {
        job.report(static_cast<double>(done) / static_cast<double>(size));
        const std::size_t length = std::min<std::uint64_t>(chunk.size(), size - done);
        input.read(done, chunk.data(), length);
        digest.add(chunk.data(), length);
    }
    return digest.hex();
}

std::string sampledSumOf(const Path& file) {
    constexpr std::uint64_t blocks = 5;
    const std::uint64_t size = stampOf(file).bytes;
    const File input(file, File::Mode::Read);
    const bool whole = size <= sampledWhole;
    std::string block(whole ? size : 8192, '\0');
    std::string text = std::to_string(size) + " ";
    for (std::uint64_t i = 0; i < (whole ? 1 : blocks); ++i) {
        input.read((size - block.size()) / (blocks - 1) * i, block.data(), block.size());
        text += block;
    }
    return sha256(text);
}

} // namespace npc
