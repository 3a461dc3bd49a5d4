using System.Text.Json;
using Somma.Tests.Support;

namespace Somma.Tests.Cli.Cluster;

/// <summary>Two ranks on this machine, which talk over shared memory and the loopback interface.</summary>
public sealed class MpiTests : IDisposable
{
    private const string OpenMpi = "mpirun.openmpi",
        Mpich = "mpiexec.mpich";

    private static readonly (string, string)[] OnThisMachine =
    [
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
        ("OMPI_MCA_hwloc_base_binding_policy", "none"),
        ("OMPI_MCA_pml", "ob1"),
        ("OMPI_MCA_btl", "self,vader"),
        ("OMPI_MCA_oob_tcp_if_include", "lo"),
        ("OMPI_MCA_ess_singleton_isolated", "1"),
        ("UCX_TLS", "sm,self"),
        ("TERM", "xterm"),
    ];

    private readonly SmallLine _line = new();

    [Theory]
    [InlineData(OpenMpi)]
    [InlineData(Mpich)]
    public void Two_ranks_resume_one_process_to_the_same_result_and_print_it_once(string launcher)
    {
        string[] two = TwoRanks(launcher);
        Outcome.OfSomma(_line.Invert("one", "--preset", "zollo2002", "--solver", "eikonal")).Succeeded();
        _line.Interrupt("two", _line.Invert("two", "--preset", "zollo2002", "--solver", "eikonal"));

        var outcome = Run([
                .. two,
                .. _line.Invert("two", "--preset", "zollo2002", "--solver", "eikonal", "--resume", "--json"),
            ])
            .Succeeded();

        Assert.Equal(_line.Files("one"), _line.Files("two"));
        using var json = JsonDocument.Parse(outcome.Output);
        Assert.Equal(60, json.RootElement.GetProperty("picks_used").GetInt32());
        Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("Resuming", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_ranks_resume_a_killed_volume_to_the_result_of_one_process()
    {
        string[] two = TwoRanks(Mpich);
        Outcome.OfSomma(_line.Volume("one")).Succeeded();
        using (var killed = new SommaProcess([SommaProcess.Program, .. _line.Volume("two")]))
        {
            Assert.True(killed.Reaches(() => _line.Saved("two") > 0));
            killed.Kill();
        }

        var outcome = Run([.. two, .. _line.Volume("two", "--resume", "--threads", "1")]).Succeeded();

        Assert.Contains("Resuming", outcome.Error);
        Assert.Equal(_line.Files("one"), _line.Files("two"));
    }

    [Fact]
    public void Two_ranks_draw_the_sample_of_one_process()
    {
        Run([.. TwoRanks(Mpich), .. _line.Sample("two")]).Succeeded();
        Outcome.OfSomma(_line.Sample("one")).Succeeded();
        Assert.Equal(_line.Files("one"), _line.Files("two"));
    }

    [Fact]
    public void Two_ranks_resume_a_survey_to_the_result_of_one_process()
    {
        string[] two = TwoRanks(OpenMpi);
        Outcome.OfSomma(_line.Survey("one")).Succeeded();
        _line.Interrupt("two", _line.Survey("two"));

        Run([.. two, .. _line.Survey("two", "--resume")]).Succeeded();

        Assert.Equal(_line.Files("one"), _line.Files("two"));
        Assert.Equal(
            File.ReadAllText(_line.Scratch["two/survey.json"]),
            Outcome.OfSomma(_line.Survey("two", "--resume", "--json")).Succeeded().Output
        );
    }

    [Theory]
    [InlineData(OpenMpi)]
    [InlineData(Mpich)]
    public void A_file_that_only_the_second_rank_lacks_ends_the_job_with_one_message(string launcher)
    {
        string[] second = ["invert", _line.Scratch["missing.csv"], .. _line.Invert("out")[2..]];
        var outcome = Run([
            .. Launcher(launcher),
            "-n",
            "1",
            SommaProcess.Program,
            .. _line.Invert("out"),
            ":",
            "-n",
            "1",
            SommaProcess.Program,
            .. second,
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches(
            "rank 1: .*missing.csv",
            Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(OpenMpi, Mpich, "libmpich.so.12", "does not match the library")]
    [InlineData(Mpich, OpenMpi, "libmpi.so.40", "does not match the library")]
    [InlineData(Mpich, Mpich, "libmissing.so", "no MPI library could be loaded")]
    public void A_launcher_without_its_own_library_is_reported(
        string launcher,
        string owner,
        string library,
        string message
    )
    {
        Outside.Program(owner);

        // Two jobs of Open MPI that start at once can trip over each other's session folder, so each rank has its own.
        string[] apart = ["sh", "-c", """TMPDIR=$(mktemp -d -p "$0") exec "$@" """, _line.Scratch.Folder];
        var outcome = Run(
            [.. Launcher(launcher), "-n", "2", .. apart, SommaProcess.Program, .. _line.Invert("out")],
            ("SOMMA_MPI", library)
        );

        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.False(Directory.Exists(_line.Scratch["out"]));
    }

    public void Dispose() => _line.Dispose();

    private static string[] Launcher(string name) =>
        [
            Outside.Program(name),
            .. name == Mpich
                ? ["-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo"]
                : (string[])["--host", "localhost:2"],
        ];

    private static string[] TwoRanks(string launcher) => [.. Launcher(launcher), "-n", "2", SommaProcess.Program];

    private static Outcome Run(string[] commandLine, params (string, string)[] environment)
    {
        using var job = new SommaProcess(commandLine, [.. OnThisMachine, .. environment]);
        return job.Wait();
    }
}
