using System.CommandLine;
using System.CommandLine.Parsing;

namespace Somma.Cli;

/// <summary>Parses the arguments, runs a command, and turns its failure into a message and an exit code.</summary>
internal static class CommandLine
{
    private const int Failed = 1, BadInput = 2, Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var parsed = SettingsFile.Parse(CommandList.Create(terminal), args);
            if (parsed.CommandResult.Children.OfType<OptionResult>().Select(NumberOptions.Problem).FirstOrDefault(p => p is not null) is { } problem)
            {
                throw new InputException(problem);
            }

            if (parsed.Errors.Count > 0 && args.Length > 0)
            {
                string command = parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
                throw new InputException($"{string.Join(" ", parsed.Errors.Select(e => e.Message))} See 'somma {command}--help'.");
            }

            int code = parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
            return parsed.Errors.Count > 0 ? BadInput : code;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            terminal.Error.WriteLine($"error: {message}");
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception failure) => failure switch
    {
        AggregateException many => Explain(many.InnerExceptions[0]),
        InputException or FileNotFoundException or DirectoryNotFoundException => (BadInput, failure.Message),
        OperationCanceledException => (Interrupted, "Interrupted."),
        IOException or UnauthorizedAccessException => (Failed, failure.Message),
        _ when Environment.GetEnvironmentVariable("SOMMA_DEBUG") is not null => (Failed, failure.ToString()),
        _ => (Failed, $"A fault in Somma: {failure.Message} Please report it, with what SOMMA_DEBUG=1 prints."),
    };
}
