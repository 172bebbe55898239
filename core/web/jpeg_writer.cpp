#include "core/web/jpeg_writer.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>

// It needs FILE to be declared first.
#include <jpeglib.h>

namespace npc {
namespace {

constexpr int jpegQuality = 88;

struct JpegEncoder {
    jpeg_compress_struct state{};
    jpeg_error_mgr errors{};
    std::jmp_buf onError{};
    unsigned char* bytes = nullptr;
    unsigned long size = 0;

    JpegEncoder() = default;
    JpegEncoder(const JpegEncoder&) = delete;
    JpegEncoder& operator=(const JpegEncoder&) = delete;
    ~JpegEncoder() {
        jpeg_destroy_compress(&state);
        std::free(bytes);
    }

    /// libjpeg reports an error by a jump, so nothing here may have a destructor.
    bool encode(const cv::Mat& pixels, const std::string& marker) {
        state.err = jpeg_std_error(&errors);
        state.client_data = this;
        errors.error_exit = [](j_common_ptr common) {
            std::longjmp(static_cast<JpegEncoder*>(common->client_data)->onError, 1);
        };
        if (setjmp(onError) != 0) {
            // If libjpeg has outgrown its first buffer, it has freed that.
            bytes = nullptr;
            return false;
        }
        jpeg_create_compress(&state);
        jpeg_mem_dest(&state, &bytes, &size);
        state.image_width = pixels.cols;
        state.image_height = pixels.rows;
        state.input_components = pixels.channels();
        state.in_color_space = pixels.channels() == 3 ? JCS_RGB : JCS_GRAYSCALE;
        jpeg_set_defaults(&state);
        jpeg_set_quality(&state, jpegQuality, TRUE);
        // Halving the colour's resolution would smear thin coloured lines.
        state.comp_info[0].h_samp_factor = state.comp_info[0].v_samp_factor = 1;
        jpeg_start_compress(&state, TRUE);
        if (!marker.empty()) {
            jpeg_write_marker(&state, JPEG_APP0 + 1, reinterpret_cast<const JOCTET*>(marker.data()),
                              marker.size());
        }
        for (int y = 0; y < pixels.rows; ++y) {
            auto* row = const_cast<JSAMPLE*>(pixels.ptr(y));
            jpeg_write_scanlines(&state, &row, 1);
        }
        jpeg_finish_compress(&state);
        return true;
    }
};

} // namespace

std::string encodeJpeg(const cv::Mat& pixels, const std::string& xmp) {
    constexpr std::size_t longestPacket = 65502;
    if (xmp.size() > longestPacket) {
        throw Error(translated("the credits and the rights are too long for a JPEG file"));
    }
    JpegEncoder encoder;
    if (!encoder.encode(pixels,
                        xmp.empty() ? "" : std::string("http://ns.adobe.com/xap/1.0/") + '\0' + xmp)) {
        throw Error(translated("the image could not be compressed"));
    }
    return {reinterpret_cast<const char*>(encoder.bytes), encoder.size};
}

} // namespace npc
