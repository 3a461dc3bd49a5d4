using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;

namespace Somma.Cli.Commands;

/// <summary>somma completion: a script that makes a shell ask Somma what can follow, and offer files when nothing else can.</summary>
internal static class CompletionCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _somma() {
                COMPREPLY=($(TERM=dumb "$1" completion bash --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
            }
            complete -o default -o bashdefault -F _somma somma
            """,
        ["zsh"] = """
            _somma() {
                local -a found
                found=(${(f)"$(somma completion zsh --line "${words[1,CURRENT]}" 2>/dev/null)"})
                if (( $#found )); then compadd -a found; else _files; fi
            }
            (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
            compdef _somma somma
            """,
        ["fish"] = """
            function __somma_suggest
                set -g __somma_found (somma completion fish --line (commandline -cp | string join ' ') 2>/dev/null)
                set -q __somma_found[1]
            end
            complete -c somma -f -n __somma_suggest -a '$__somma_found'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName somma -ScriptBlock {
                param([string] $word, [System.Management.Automation.Language.CommandAst] $ast, [int] $cursor)
                [int] $length = $cursor - $ast.Extent.StartOffset
                [string] $line = $ast.Extent.Text.PadRight($length).Substring(0, $length).Replace('"', '')
                somma completion powershell --line $line | ForEach-Object { [System.Management.Automation.CompletionResult]::new($_) }
            }
            """,
    };

    public static Command Create(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL")
        {
            Description = "The shell to write the script for.",
        }.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var line = new Option<string>("--line") { Hidden = true };
        var command = new Command(
            "completion",
            "Print a script that completes commands and flags. For bash: eval \"$(somma completion bash)\""
        )
        {
            shell,
            line,
        };
        command.SetAction(parsed =>
        {
            var output = parsed.GetValue(line) is { } typed
                ? Suggest(parsed.RootCommandResult.Command, typed)
                : [Scripts[parsed.GetRequiredValue(shell)]];
            foreach (string text in output)
            {
                terminal.Output.Write(text + "\n");
            }
        });
        return command;
    }

    /// <summary>The words that could end a command line, which starts with the program's name.</summary>
    private static IEnumerable<string> Suggest(Command root, string line)
    {
        List<string> words = [.. CommandLineParser.SplitCommandLine(line).Skip(1)];
        if (line.EndsWith(' '))
        {
            words.Add("");
        }

        if (words is not [.. var before, var begun])
        {
            return [];
        }

        return Candidates(root, before, begun)
            .Where(word => word.StartsWith(begun, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);
    }

    /// <summary>What can follow some words: a flag's values, a flag, a command, or the values of a command's first argument.</summary>
    private static IEnumerable<string> Candidates(Command root, List<string> before, string begun)
    {
        var command = root.Subcommands.FirstOrDefault(c => c.Name == before.FirstOrDefault()) ?? root;
        var inherited = root.Options.Where(option => option.Recursive);
        Option[] options = [.. command.Options.Union(inherited).Where(option => !option.Hidden)];
        var previous = Array.Find(options, o => o.Aliases.Append(o.Name).Contains(before.LastOrDefault()));
        if (previous is { Arity.MinimumNumberOfValues: > 0 })
        {
            return ValuesOf(previous);
        }

        if (begun.StartsWith('-'))
        {
            return options.Select(option => option.Name);
        }

        if (before.Count == 1 && command.Arguments is [var first, ..])
        {
            return ValuesOf(first);
        }

        return command.Subcommands.Where(c => !c.Hidden).Select(c => c.Name);
    }

    private static IEnumerable<string> ValuesOf(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
