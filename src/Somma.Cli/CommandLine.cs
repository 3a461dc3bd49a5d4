using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Somma.Cli.Cluster;
using Somma.Formats.Settings;

namespace Somma.Cli;

/// <summary>Parses the arguments, runs a command, and turns its failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        bool resumable = false;
        try
        {
            var parsed = Parse(CommandList.Create(terminal, args.FirstOrDefault()), args);
            resumable = FolderRunOptions.AreIn(parsed.CommandResult.Command);

            // A command that cannot be spread over ranks is left to the first.
            bool idle = terminal.Ranks is { Rank: > 0 } && !resumable;
            int code = idle ? 0 : Invoke(parsed, terminal);
            terminal.Ranks?.Finish();
            return args.Length == 0 ? BadInput : code;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            terminal.Error.WriteLine($"error: {(resumable ? WithHowToResume(message, code, failure) : message)}");
            terminal.Ranks?.Fail(code, message);
            return code;
        }
    }

    public static (int Code, string Message) Explain(Exception failure) =>
        failure switch
        {
            AggregateException many => Explain(many.InnerExceptions[0]),
            RankFailedException other => (other.Code, other.Message),
            InputException or FileNotFoundException or DirectoryNotFoundException => (BadInput, failure.Message),
            OperationCanceledException => (Interrupted, "Interrupted."),
            IOException or UnauthorizedAccessException => (Failed, failure.Message),
            _ when Environment.GetEnvironmentVariable("SOMMA_DEBUG") is not null => (Failed, failure.ToString()),
            _ => (Failed, $"A fault in Somma: {failure.Message} Please report it, with what SOMMA_DEBUG=1 prints."),
        };

    /// <exception cref="InputException">The arguments are not those of any of the root's commands.</exception>
    public static ParseResult Parse(Command root, string[] args)
    {
        root.Options.Add(new HelpOption());
        root.Options.Add(new VersionOption());
        var parsed = SettingsFile.Parse(root, args.Length > 0 ? args : ["--help"]);
        var options = parsed.CommandResult.Children.OfType<OptionResult>();
        if (options.Select(NumberOptions.Problem).OfType<string>().FirstOrDefault() is { } problem)
        {
            throw new InputException(problem);
        }

        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            throw new InputException(command == root ? NoCommand(root, parsed) : BadUsage(command, parsed, args));
        }

        return parsed;
    }

    public static int Invoke(ParseResult parsed, Terminal terminal) =>
        parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );

    private static string NoCommand(Command root, ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is not [var word, ..] || word.StartsWith('-'))
        {
            return $"{Errors(parsed)} See 'somma --help'.";
        }

        string guess = Guess(word, root.Subcommands.Select(command => command.Name));
        return $"'{word}' is not a command.{guess} See 'somma --help'.";
    }

    private static string BadUsage(Command command, ParseResult parsed, string[] args)
    {
        var options = command.Options.Concat(parsed.RootCommandResult.Command.Options);
        string[] flags = [.. options.SelectMany(option => option.Aliases.Prepend(option.Name))];
        var typed = args.Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Select(word => word.Split('=')[0]);
        string guess = typed.Except(flags).FirstOrDefault() is { } unknown ? Guess(unknown, flags) : "";
        return $"{Errors(parsed)}{guess} See 'somma {command.Name} --help'.";
    }

    private static string Errors(ParseResult parsed) => string.Join(" ", parsed.Errors.Select(error => error.Message));

    private static string Guess(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } near ? $" Did you mean '{near}'?" : "";

    private static string WithHowToResume(string message, int code, Exception failure) =>
        code switch
        {
            Interrupted => $"{message} To carry on, run the same command with --resume.",
            Failed when failure is IOException =>
                $"{message.TrimEnd('.')}. Once that is put right, run the same command with --resume.",
            _ => message,
        };
}
