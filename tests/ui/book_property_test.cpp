#include "core/project/project_reader.hpp"
#include "tests/ui/book_fixture.hpp"

#include <random>

namespace npc::test {
namespace {

/// Takes random steps with a book in the real window, and compares the book with a model of what it must
/// hold.
class RandomBookWork : public Window, public testing::WithParamInterface<unsigned> {
protected:
    struct ModelPage {
        cv::Mat1b strokes;
        cv::Mat1b checked; ///< Empty unless it is.
    };
    using Step = void (RandomBookWork::*)();

    int pick(std::size_t count) { return static_cast<int>(random() % count); }
    std::string anyPage() { return std::next(model.begin(), pick(model.size()))->first; }
    ui::BookSession& session() { return window->book()->session(); }
    ui::LabelEditor& editor() { return document().editor(); }
    ClassId anyClass() { return editor().classes()[pick(editor().classes().size())].id; }
    ModelPage& openPageOfModel() { return model.at(document().bands().page().title); }

    void photograph(const std::string& name) {
        write(book + "/" + name + ".tif", bandOver(stripes(whole.size()), 600, ++photographs));
        model[name] = {cv::Mat1b(whole.size(), 0), {}};
    }
    /// Closes the book as a user does, and opens it again.
    void whileClosed(const std::function<void()>& change) {
        window->closePage();
        waitUntil([&] { return window->workspace() == nullptr; });
        change();
        open({{path(book)}});
    }
    void turnTo(const std::string& name) {
        window->book()->turner().turnTo(session().folder().indexOf(name).value());
        waitUntil([&] { return document().bands().page().title == name; });
        EXPECT_TRUE(samePixels(labels().region(whole), model.at(name).strokes)) << name;
    }
    void paintOnce(ClassId id) {
        editor().setActiveClass(id);
        const double x = 20 + 40 * ((id - 1) % 3);
        const double y = 10 + pick(50);
        editor().extendStroke(editor().beginStroke("Stroke"), brushShape({x, y}, {x, y + 15}, 8, whole), id);
        editor().endStroke();
    }

    void paint() {
        turnTo(anyPage());
        paintOnce(anyClass());
        openPageOfModel().strokes = labels().region(whole);
    }
    void check() {
        turnTo(anyPage());
        settle();
        if (session().book().rule()) {
            cv::Mat1b& checked = openPageOfModel().checked;
            checked = checked.empty() ? document().shownSegmentation()(whole) : cv::Mat();
            choose("This Page Is Checked");
            settle();
        }
    }
    void renameClass() {
        const ClassId id = anyClass();
        editor().changeClass({id, names[id] = fmt::format("Name {}", random()), 0x336699});
    }
    void deleteAndAddClass() {
        const ClassId id = anyClass();
        editor().deleteClass(id);
        cv::Mat1b& strokes = openPageOfModel().strokes;
        strokes.setTo(0, strokes == id);
        if (editor().classes().find(id) == nullptr) {
            names.erase(id);
            editor().addClass();
            names[editor().activeClass()] = editor().classes().get(editor().activeClass()).name;
        }
    }
    void moveBook() {
        whileClosed([&] {
            const std::string from = std::exchange(book, book + "-moved");
            std::filesystem::rename(path(from), path(book));
        });
    }
    void replacePage() {
        whileClosed([&] {
            const std::string name = anyPage();
            replacedStrokes.push_back(model.at(name).strokes);
            photograph(name);
        });
    }
    void addPage() {
        whileClosed([&] { photograph(fmt::format("{}{}", model.size() + 1, pick(2) == 0 ? "r" : "v")); });
    }
    void startSecondWriter() {
        settle();
        std::unique_ptr<ui::MainWindow> first = std::exchange(window, std::make_unique<ui::MainWindow>());
        window->show();
        open({{path(book)}});
        paintOnce(anyClass());
        editor().changeClass({anyClass(), "From the second window", 0});
        settle();
        window = std::move(first);
    }

    /// Returns false if the book has no rule.
    bool runInto(const std::string& output, int pagesBeforeStop = -1) {
        settle();
        const Book stored = Book::open(path(book), {});
        if (!stored.rule()) {
            return false;
        }
        BatchRequest request{{}, path(output)};
        request.useBook(stored);
        std::stop_source stop;
        try {
            const auto tell = [&](const std::string&) { pagesBeforeStop-- == 0 && stop.request_stop(); };
            EXPECT_EQ(runBatch(request, tell, Job(stop.get_token())).failed, 0);
        } catch (const Cancelled&) {
            EXPECT_TRUE(stop.stop_requested());
        }
        return true;
    }
    void interruptRun() { runInto("out", pick(model.size())); }
    /// A run that skips what it takes for current must leave what a run from nothing leaves.
    void finishRun() {
        std::filesystem::remove_all(path("fresh"));
        if (runInto("out") && runInto("fresh")) {
            for (const auto& [name, page] : model) {
                for (const std::string file : {"/segmentation.png", "/thumbnail.png"}) {
                    EXPECT_TRUE(readText(path(fmt::format("out/{}{}", name, file))) ==
                                readText(path(fmt::format("fresh/{}{}", name, file))))
                        << name << file;
                }
            }
        }
    }

    void expectBookAsModel() {
        settle();
        const Book stored = Book::open(path(book), {});
        ASSERT_EQ(stored.folder()->pages().size(), model.size());
        std::map<ClassId, std::string> storedNames;
        for (const LabelClass& one : stored.settings().labelling.classes) {
            storedNames[one.id] = one.name;
        }
        EXPECT_EQ(storedNames, names);
        for (const auto& [name, page] : model) {
            const int index = stored.folder()->indexOf(name).value();
            Pipeline pipeline = stored.pipelineOf(stored.folder()->read(index, {}), index, {});
            EXPECT_TRUE(samePixels(pipeline.page().labelling.labels.region(whole), page.strokes)) << name;
            ASSERT_EQ(stored.checkedResultOf(index) != nullptr, !page.checked.empty()) << name;
            EXPECT_TRUE(page.checked.empty() || samePixels(pipeline.segmentation()(whole), page.checked))
                << name;
        }
    }
    void expectReplacedStrokesKept() {
        std::vector<cv::Mat> kept;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(path(book))) {
            if (isProjectFile(entry.path())) {
                kept.push_back(readProject(entry.path()).project.labelling.labels.region(whole));
            }
        }
        for (const cv::Mat1b& strokes : replacedStrokes) {
            const auto isThis = [&](const cv::Mat& one) {
                return static_cast<bool>(samePixels(one, strokes));
            };
            EXPECT_TRUE(cv::countNonZero(strokes) == 0 || std::ranges::any_of(kept, isThis));
        }
    }

    void takeRandomSteps() {
        for (const std::string name : {"1r", "2r", "3r"}) {
            photograph(name);
        }
        open({{path(book)}});
        for (const ClassId id : {1, 2, 3}) {
            paintOnce(id);
        }
        openPageOfModel().strokes = labels().region(whole);
        using Self = RandomBookWork;
        std::vector<std::pair<const char*, Step>> steps{{"paint", &Self::paint},
                                                        {"paint", &Self::paint},
                                                        {"check", &Self::check},
                                                        {"check", &Self::check},
                                                        {"rename", &Self::renameClass},
                                                        {"delete", &Self::deleteAndAddClass},
                                                        {"move", &Self::moveBook},
                                                        {"replace", &Self::replacePage},
                                                        {"add", &Self::addPage},
                                                        {"second", &Self::startSecondWriter},
                                                        {"interrupt", &Self::interruptRun},
                                                        {"run", &Self::finishRun}};
        std::string taken;
        for (int count = 0; count < 20 && !HasFailure(); ++count) {
            const auto& [name, step] = steps[pick(steps.size())];
            SCOPED_TRACE(taken += fmt::format("{} ", name));
            (this->*step)();
            expectBookAsModel();
        }
        SCOPED_TRACE(taken);
        finishRun();
        expectReplacedStrokesKept();
    }

    const cv::Rect whole{0, 0, 120, 90};
    std::mt19937 random{GetParam()};
    std::string book = "book";
    int photographs = 0;
    std::map<std::string, ModelPage> model;
    std::map<ClassId, std::string> names{{1, "Ink"}, {2, "Bleed-through"}, {3, "Background"}};
    std::vector<cv::Mat1b> replacedStrokes;
};

TEST_P(RandomBookWork, LosesNoStrokeAndKeepsNoStaleResult) {
    takeRandomSteps();
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomBookWork, testing::Range(1U, 7U));

} // namespace
} // namespace npc::test
