using Somma.Tests.Support;

namespace Somma.Tests.Cli;

public class UsageTests
{
    [Fact]
    public void An_unknown_command_is_bad_usage()
    {
        var outcome = Outcome.OfSomma("frobnicate");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("frobnicate", outcome.Error);
    }
}
