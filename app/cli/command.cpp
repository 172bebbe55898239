#include "app/cli/command.hpp"

#include "app/cli/manual.hpp"
#include "core/cache/band_cache.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/version.hpp"

#include <CLI/CLI.hpp>

#include <iostream>

namespace npc::cli {
namespace {

/// CLI11 takes "[a,b]" for a list and "{}" for an empty one. Behind this character it leaves them alone.
constexpr char shield = '\1';

/// Last first, as CLI11 wants them.
std::vector<std::string> shieldedArguments(int argc, char** argv) {
    std::vector<std::string> all;
    for (const std::string& text : utf8Arguments(argc, argv)) {
        all.insert(all.begin(), text.find_first_of("[{%+\1") == 0 ? shield + text : text);
    }
    return all;
}

void declare(const Command& command, CLI::App& app) {
    for (const Option& option : command.options) {
        if (option.valueName.empty()) {
            app.add_flag(option.name)->description(option.help)->disable_flag_override();
            continue;
        }
        const bool repeats = option.count == Option::Count::Any || option.count == Option::Count::AtLeastOne;
        CLI::Option* declared = app.add_option(option.name)->description(option.help);
        declared->type_name(option.isPositional() ? "" : option.valueName);
        declared->required(option.count == Option::Count::One || option.count == Option::Count::AtLeastOne);
        if (repeats && option.isPositional()) {
            declared->expected(1, -1)->allow_extra_args();
        }
        if (repeats) {
            declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
        }
        if (!option.choices.empty()) {
            declared->check(CLI::IsMember(option.choices).description(""));
        }
    }
    std::string examples = "Examples:";
    for (const std::string& example : command.examples) {
        examples += "\n  " + example;
    }
    app.footer(examples);
}

Arguments argumentsOf(const Command& command, const CLI::App& app) {
    Arguments arguments;
    for (const Option& option : command.options) {
        if (const CLI::Option* parsed = app.get_option(option.key()); parsed->count() > 0) {
            for (const std::string& text : parsed->results()) {
                arguments.given[option.key()].push_back(text.substr(text.starts_with(shield) ? 1 : 0));
            }
        }
    }
    return arguments;
}

int parseAndRun(const Command& program, const std::vector<Command>& commands, int argc, char** argv) {
    CLI::App app(program.summary, program.name);
    app.set_version_flag("--version", program.name + " " + programVersion());
    app.require_subcommand(0, 1);
    // For the build, and so not in the help.
    const CLI::Option* man = app.add_flag("--man-page")->group("");
    const CLI::Option* completion = app.add_flag("--bash-completion")->group("");
    declare(program, app);
    for (const Command& command : commands) {
        declare(command, *app.add_subcommand(command.name, command.summary));
    }
    try {
        app.parse(shieldedArguments(argc, argv));
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
    if (*man || *completion) {
        std::cout << (*man ? manPage(program, commands) : bashCompletion(program, commands));
        return done;
    }
    for (const Command& command : commands) {
        if (app.got_subcommand(command.name)) {
            return command.run(argumentsOf(command, *app.get_subcommand(command.name)));
        }
    }
    if (!program.run) {
        std::cerr << app.help();
        return wrongCall;
    }
    return program.run(argumentsOf(program, app));
}

} // namespace

int runProgram(const Command& program, const std::vector<Command>& commands, int argc, char** argv) {
    prepareProcess();
    std::string problem;
    try {
        const int status = parseAndRun(program, commands, argc, argv);
        // An open page may exceed the cache's size; now that it is closed, it may not.
        const BandCache cache;
        cache.shrinkTo(cache.settings().capacity);
        if (std::cout.flush()) {
            return status;
        }
        problem = "the results could not be written to standard output";
    } catch (const UsageError& error) {
        std::cerr << program.name << ": " << error.what() << "\nSee " << program.name << " --help.\n";
        return wrongCall;

    } catch (const std::exception& error) {
        problem = messageOf(error);
    }
    std::cerr << program.name << ": " << problem << '\n';
    return badInputOrOutput;
}

} // namespace npc::cli
